import type { SourceElement } from '../../dom/source-element.js';

export interface AnimationEvent {
  /** The animation element; for CSS, the element that is animated. */
  readonly element: SourceElement;
  readonly type:
    | 'beginEvent'
    | 'repeatEvent'
    | 'endEvent'
    | `animation${'start' | 'iteration' | 'end' | 'cancel'}`
    | `transition${'run' | 'start' | 'end' | 'cancel'}`;
  /** The iteration that a `repeatEvent` starts. */
  readonly detail: number;
  /** The name of a CSS animation, or the property of a transition. */
  readonly name?: string;
  /** In seconds. */
  readonly elapsedTime?: number;
}

/** Hands events to listeners in order, and never in the middle of the call that caused them. */
export class EventQueue {
  #scheduleDelivery: (() => void) | undefined;
  readonly #listeners = new Set<(event: AnimationEvent) => void>();
  #tasks: (() => void)[] = [];
  #next = 0;
  /** Events of time 0 wait for the timeline to start, so that there is a chance to listen. */
  #isHeld = true;

  /** Takes over the delivery, if set: it is called once for each call of `deliverOne` that is due. */
  get scheduleDelivery(): (() => void) | undefined {
    return this.#scheduleDelivery;
  }

  set scheduleDelivery(scheduleDelivery: (() => void) | undefined) {
    this.#scheduleDelivery = scheduleDelivery;
    if (!this.#isHeld && this.hasWaiting) this.#announce();
  }

  get hasListeners(): boolean {
    return this.#listeners.size > 0;
  }

  get isHeld(): boolean {
    return this.#isHeld;
  }

  get hasWaiting(): boolean {
    return this.#next < this.#tasks.length;
  }

  listen(listener: (event: AnimationEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(event: AnimationEvent): void {
    if (!this.hasListeners && !this.#isHeld) return;
    this.enqueue(() => {
      for (const listener of [...this.#listeners]) listener(event);
    });
  }

  enqueue(task: () => void): void {
    const wasEmpty = !this.hasWaiting;
    this.#tasks.push(task);
    if (this.#isHeld) return;
    if (this.#scheduleDelivery) this.#scheduleDelivery();
    else if (wasEmpty) this.#announce();
  }

  release(): void {
    if (this.#isHeld && this.hasWaiting) this.#announce();
    this.#isHeld = false;
  }

  deliverOne(): void {
    const task = this.#tasks[this.#next++];
    if (!this.hasWaiting) this.#empty();
    task?.();
  }

  /** Delivers what is waiting now, unless `scheduleDelivery` has taken that over. */
  deliver(): void {
    for (let count = this.#tasks.length - this.#next; count > 0 && !this.scheduleDelivery; count--) this.deliverOne();
    if (this.hasWaiting && !this.scheduleDelivery) this.#announce();
  }

  dispose(): void {
    this.#listeners.clear();
    this.#empty();
  }

  #empty(): void {
    this.#tasks = [];
    this.#next = 0;
  }

  #announce(): void {
    if (!this.#scheduleDelivery) queueMicrotask(() => this.deliver());
    else for (let count = this.#tasks.length - this.#next; count > 0; count--) this.#scheduleDelivery();
  }
}
