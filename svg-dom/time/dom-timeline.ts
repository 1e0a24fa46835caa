import { type AnimationTimeline, DOCUMENT_TIMELINE } from '../../bridge/animation/web/animation.js';
import { getOrCreate } from '../../core/collections.js';
import { toDictionary, toDouble } from '../idl/convert.js';
import { PlatformObject } from '../idl/realm.js';
import { Session } from '../session.js';

/** What scripts see of each timeline, and of each document's own. */
const counterparts = new WeakMap<object, DomAnimationTimeline>();

export class DomAnimationTimeline extends PlatformObject {
  readonly timeline: AnimationTimeline;
  readonly #document: Document;

  constructor(document: Document, originTime: number) {
    super();
    this.#document = document;
    // Time passes only in a document that has a window or a view.
    this.timeline = {
      originTime,
      get isActive() {
        return hasWindow || Boolean(Session.find(document)?.screen.isView);
      },
    };
    const hasWindow = document.defaultView !== null;
    counterparts.set(this.timeline, this);
  }

  get currentTime(): number | null {
    const { isActive, originTime } = this.timeline;
    return isActive ? Session.of(this.#document).context.getAnimationEngine().catchUp() * 1000 - originTime : null;
  }
}

/** https://drafts.csswg.org/web-animations-1/#the-documenttimeline-interface */
export class DomTimeline extends DomAnimationTimeline {}

export function createTimeline(document: Document, options: unknown): DomTimeline {
  const { originTime = 0 } = toDictionary(options);
  return new DomTimeline(document, toDouble(originTime));
}

export const timelineOfDocument = (document: Document): DomTimeline =>
  getOrCreate(counterparts, document, () => new DomTimeline(document, 0));

/** What a script sees of the timeline of an animation in a document. */
export function counterpartOf(timeline: AnimationTimeline | null, document: Document): DomAnimationTimeline | null {
  if (timeline === DOCUMENT_TIMELINE) return timelineOfDocument(document);
  return timeline && getOrCreate(counterparts, timeline, () => new DomTimeline(document, timeline.originTime));
}
