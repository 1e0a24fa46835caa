import type { Diagnostic, Rect, SvgView } from '../../index.js';
import { aim, inPicture } from './aim.js';
import { Inspector } from './inspector.js';
import type { Limit, Viewport } from './protocol.js';
import { TimeTrack } from './time-track.js';

/** One opening of the file: its view, and all that ends with that. */
export class Showing {
  readonly view: SvgView;
  readonly track: TimeTrack;
  readonly inspector: Inspector;
  readonly warnings: Diagnostic[];
  /** The part of the document that the camera was aimed at. */
  #area: Rect;

  constructor({ view, source }: { view: SvgView; source: string }) {
    this.view = view;
    this.track = new TimeTrack(view);
    this.inspector = new Inspector(view, source);
    this.warnings = [...view.snapshot({ x: 0, y: 0, width: 1, height: 1 }).warnings];
    this.#area = view.getFit().area;
  }

  get area(): Rect {
    return this.#area;
  }

  /** Whether a script or an animation has given the document another size. */
  get needsAiming(): boolean {
    return JSON.stringify(this.view.getFit().area) !== JSON.stringify(this.#area);
  }

  aim(viewport: Viewport): void {
    aim(this.view, viewport);
    this.#area = this.view.getFit().area;
  }

  limit(limit: Limit): void {
    const { context } = this.view;
    if (limit.kind === 'fps') context.setAnimationLimitingFPS(limit.value);
    else if (limit.kind === 'cpu') context.setAnimationLimitingCPU(limit.value);
    else context.setAnimationLimitingNone();
  }

  /** What is in sight of the document, as a PNG. */
  encodeFrame(): Promise<Uint8Array> {
    const { x, y, width, height } = inPicture(this.view, this.#area);
    const [left, top, columns, rows] = [x, y, width, height].map(Math.round);
    return this.view.snapshot({ x: left, y: top, width: columns || 1, height: rows || 1 }).encode('png');
  }
}
