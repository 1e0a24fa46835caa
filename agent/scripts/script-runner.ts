import { ClockDriver } from '../../bridge/animation/clock-driver.js';
import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { SVG_NAMESPACE, XHTML_NAMESPACE } from '../../dom/namespaces.js';
import type { DocumentChange } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import { platform } from '../../platform/index.js';
import type { AnimationFrames } from './animation-frames.js';
import { EventAttributes } from './event-attributes.js';
import { addJavaScript, createGlobal } from './javascript.js';
import { ScriptElements } from './script-elements.js';
import { catchScriptErrors } from './script-errors.js';
import { installTimers } from './script-timers.js';

/** Runs the `script` elements, event attributes and `load` handlers of a trusted document. */
export class ScriptRunner {
  readonly #context: BridgeContext;
  readonly #document: Document;
  readonly #global: DomWindow;
  readonly #attributes: EventAttributes;
  readonly #frames: AnimationFrames;
  #elements: ScriptElements | undefined;
  /** How far scripts have moved the timeline themselves. */
  #drift = 0;
  #isDisposed = false;

  /** To be made before the first build, in which the handlers of sXBL may already run. */
  constructor(context: BridgeContext, document: Document) {
    this.#context = context;
    this.#document = document;
    this.#global = createGlobal(document);
    const pool = context.getInterpreterPool();
    addJavaScript(context, this.#global, context.userAgent.budget.limits.milliseconds);
    const report = catchScriptErrors(context, this.#global);
    pool.onError = report;
    this.#frames = installTimers(context, this.#global, report);
    this.#attributes = new EventAttributes(pool);
    context.onDispose(() => {
      this.#isDisposed = true;
      this.#attributes.stop();
    });
  }

  /** Runs the scripts in document order, then fires `load`. */
  async load(): Promise<void> {
    const context = this.#context;
    const { Event } = this.#global;
    // A new jsdom window fires a `load` of its own, which must be over before any script listens.
    await platform.nextTurn();
    context.onDispose(context.document.observe((change) => this.#note(change)));
    this.#adopt(context.document.root);
    const elements = new ScriptElements(context, this.#global, [SVG_NAMESPACE, XHTML_NAMESPACE]);
    this.#elements = elements;
    await this.settled();
    this.#document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
    context.mirror?.flush();
    for (const { host } of loadTargets(context.document.root)) host?.dispatchEvent(new Event('load'));
    this.#global.dispatchEvent(new Event('load'));
    await this.settled();
    // What stops this, an abort or a limit, also stops the next update, which reports it.
    elements.onWaiting = () => void this.settled().catch(() => {});
    this.#drift = context.getAnimationEngine().currentTime;
  }

  hasTimerBy(seconds: number): boolean {
    return this.#context.getAnimationEngine().timers.nextTime <= seconds;
  }

  /** Plays up to a time, as `advanceTo` does, but forgets the seeks that scripts have made so far. */
  seek(seconds: number, isWanted: () => boolean): Promise<void> {
    this.#drift = 0;
    return this.advanceTo(seconds, isWanted);
  }

  /** Plays up to a time, timer by timer, and lets promises settle after each. */
  async advanceTo(seconds: number, isWanted = (): boolean => true): Promise<void> {
    const drift = await ClockDriver.playTo(this.#context.getAnimationEngine(), seconds + this.#drift, {
      isWanted: () => !this.#isDisposed && isWanted(),
      settle: (isLast) => {
        if (isLast) this.#frames.runEarly();
        return this.settled();
      },
    });
    this.#drift += drift;
  }

  /** Waits for the scripts that have been inserted, and for those that they insert. */
  async settled(): Promise<void> {
    await platform.nextTurn();
    this.#context.mirror?.flush();
    await this.#elements?.run();
  }

  #note(change: DocumentChange): void {
    if (change.element.document !== this.#context.document) return;
    if (change.kind === 'inserted') this.#adopt(change.child);
    else if (change.kind === 'root') this.#adopt(change.element);
    else if (change.kind === 'attribute') this.#attributes.follow(change.element, change.name);
  }

  #adopt(subtree: SourceElement): void {
    subtree.walk((element) => {
      for (const name of element.attributes.keys()) this.#attributes.follow(element, name);
    });
  }
}

/** The elements that get a `load` event, each after those inside it. */
function loadTargets(element: SourceElement, found: SourceElement[] = []): SourceElement[] {
  for (const child of element.children) loadTargets(child, found);
  const asksForIt = element.attributes.has('onload') && element.localName !== 'script';
  if (asksForIt || element.is('svg') || element.is('image')) found.push(element);
  return found;
}
