import type { Course } from '../../anim/timing/extent.js';
import type { BridgeContext } from '../bridge-context.js';
import type { SVGAnimationEngine } from './svg-animation-engine.js';

/** Runs the animations of SVG images on the timeline of the document that shows them. */
export class ImageTimelines {
  readonly #host: SVGAnimationEngine;
  readonly #shown = new Set<SVGAnimationEngine>();

  constructor(host: SVGAnimationEngine) {
    this.#host = host;
  }

  /** Brings an image to the present, and has whoever is being built follow it. */
  show(image: BridgeContext): void {
    const engine = image.getAnimationEngine();
    if (engine.sampleTime !== this.#host.sampleTime) engine.setCurrentTime(this.#host.sampleTime);
    engine.sample();
    if (engine.documentRoot.children.size === 0 && engine.effects.courses().length === 0) return;
    image.dependencies.dependOn(image.document.root);
    this.#shown.add(engine);
  }

  /** Outdates the images that look different at a new time. */
  moveTo(time: number): void {
    for (const engine of this.#shown) {
      const { dependencies, document } = engine.context;
      if (!dependencies.recording) continue;
      if (!dependencies.hasDependents(document.root)) this.#shown.delete(engine);
      else if (engine.isMoving || time < engine.sampleTime || time >= engine.nextEventTime) {
        document.root.walk((element) => dependencies.notify(element));
      }
    }
  }

  get isMoving(): boolean {
    for (const engine of this.#shown) if (engine.isMoving) return true;
    return false;
  }

  /** One that is already past has outdated its image, and so needs no wake. */
  get nextEventTime(): number {
    let next = Infinity;
    for (const { nextEventTime } of this.#shown)
      if (nextEventTime > this.#host.sampleTime) next = Math.min(next, nextEventTime);
    return next;
  }

  courses(): Course[] {
    return [...this.#shown].flatMap((engine) => engine.courses());
  }
}
