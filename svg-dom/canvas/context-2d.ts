// https://html.spec.whatwg.org/multipage/canvas.html#canvasrenderingcontext2d

import type { Canvas, SKRSContext2D } from '@napi-rs/canvas';
import { isFatal } from '../../core/errors.js';
import { COORDINATE_COUNT } from '../../geometry/path.js';
import { skia } from '../../platform/node/packages.js';
import { toText, toUnrestricted } from '../idl/convert.js';
import { PlatformObject } from '../idl/realm.js';
import { Session } from '../session.js';
import { ownCell } from '../values/cell.js';
import { DomMatrix } from '../values/dom-matrix.js';
import { fromPlane } from '../values/matrix-value.js';
import { acceptedValue, INITIAL_TEXT_STATE, TextMetrics, type TextState } from './canvas-text.js';

const DRAWING_METHODS = `arc arcTo beginPath bezierCurveTo clearRect clip closePath createConicGradient createImageData
  createLinearGradient createRadialGradient ellipse fill fillRect getImageData getLineDash isPointInPath isPointInStroke
  lineTo moveTo putImageData quadraticCurveTo rect resetTransform rotate roundRect scale setLineDash setTransform stroke
  strokeRect transform translate`;
const DRAWING_STATE = `fillStyle filter globalAlpha globalCompositeOperation imageSmoothingEnabled imageSmoothingQuality
  lineCap lineDashOffset lineJoin lineWidth miterLimit shadowBlur shadowColor shadowOffsetX shadowOffsetY strokeStyle`;

export const contexts = new WeakMap<object, Context2D>();

/** The pixels of a canvas element. Skia is loaded when they are first needed, which measuring text never does. */
export class CanvasSurface {
  readonly element: HTMLCanvasElement;
  /** The last is the present one. */
  textStates: TextState[] = [{ ...INITIAL_TEXT_STATE }];
  #canvas: Canvas | undefined;

  constructor(element: HTMLCanvasElement) {
    this.element = element;
  }

  get text(): TextState {
    return this.textStates[this.textStates.length - 1];
  }

  get canvas(): Canvas {
    const [width, height] = [this.element.width, this.element.height].map((side) => Math.max(1, side));
    if (this.#canvas?.width !== width || this.#canvas.height !== height) {
      Session.of(this.element).context.userAgent.budget.check('outputPixels', width * height);
      this.#canvas = skia().createCanvas(width, height);
      // Nothing but text has been set so far, so these states are all the initial one.
      for (const _ of this.textStates.slice(1)) this.#canvas.getContext('2d').save();
    }
    return this.#canvas;
  }

  get drawing(): SKRSContext2D {
    return this.canvas.getContext('2d');
  }

  save(): void {
    this.textStates.push({ ...this.text });
    this.#canvas?.getContext('2d').save();
  }

  restore(): void {
    if (this.textStates.length === 1) return;
    this.textStates.pop();
    this.#canvas?.getContext('2d').restore();
  }

  reset(): void {
    this.textStates = [{ ...INITIAL_TEXT_STATE }];
    this.#canvas = undefined;
  }
}

/** Text is shaped in the document's fonts, so that it measures as it does in SVG. Skia draws. */
export class Context2D extends PlatformObject {
  readonly surface: CanvasSurface;

  constructor(element: HTMLCanvasElement) {
    super();
    this.surface = new CanvasSurface(element);
  }

  get canvas(): HTMLCanvasElement {
    return this.surface.element;
  }

  save(): void {
    this.surface.save();
  }

  restore(): void {
    this.surface.restore();
  }

  reset(): void {
    this.surface.reset();
  }

  getTransform(): DomMatrix {
    const { a, b, c, d, e, f } = this.surface.drawing.getTransform();
    return new DomMatrix(ownCell(fromPlane([a, b, c, d, e, f])));
  }

  measureText(text: unknown): TextMetrics {
    return new TextMetrics(this.canvas, this.surface.text, toText(text));
  }

  fillText(text: unknown, x: unknown, y: unknown, mostWidth: unknown = Number.POSITIVE_INFINITY): void {
    this.#drawText('fill', text, [x, y, mostWidth].map(toUnrestricted));
  }

  strokeText(text: unknown, x: unknown, y: unknown, mostWidth: unknown = Number.POSITIVE_INFINITY): void {
    this.#drawText('stroke', text, [x, y, mostWidth].map(toUnrestricted));
  }

  /** jsdom loads no image, and one that has not loaded draws nothing. */
  drawImage(image: unknown, ...place: unknown[]): void {
    const source = contexts.get(image as object)?.surface.canvas;
    if (source) Reflect.apply(this.surface.drawing.drawImage, this.surface.drawing, [source, ...place]);
  }

  createPattern(image: unknown, repetition: unknown): unknown {
    const source = contexts.get(image as object)?.surface.canvas;
    return source ? this.surface.drawing.createPattern(source, (repetition || 'repeat') as 'repeat') : null;
  }

  #drawText(paint: 'fill' | 'stroke', text: unknown, [x, y, mostWidth]: number[]): void {
    if (!Number.isFinite(x + y) || !(mostWidth > 0)) return;
    const { outline, values } = this.measureText(text);
    const { verbs, coordinates } = outline.transformed([Math.min(1, mostWidth / values.width), 0, 0, 1, x, y]);
    let [data, at] = ['', 0];
    for (const verb of verbs) {
      data += 'MLQCZ'[verb] + coordinates.slice(at, at + COORDINATE_COUNT[verb]).join(' ');
      at += COORDINATE_COUNT[verb];
    }
    if (data) this.surface.drawing[paint](new (skia().Path2D)(data));
  }
}

for (const name of DRAWING_METHODS.split(/\s+/)) {
  Object.assign(Context2D.prototype, {
    [name](this: Context2D, ...values: unknown[]): unknown {
      const { drawing } = this.surface;
      return Reflect.apply(Reflect.get(drawing, name), drawing, values);
    },
  });
}
for (const name of DRAWING_STATE.split(/\s+/)) {
  Object.defineProperty(Context2D.prototype, name, {
    get(this: Context2D): unknown {
      return Reflect.get(this.surface.drawing, name);
    },
    set(this: Context2D, value: unknown): void {
      // A browser ignores a value that is not valid, where Skia throws.
      try {
        Reflect.set(this.surface.drawing, name, value);
      } catch (error) {
        if (isFatal(error)) throw error;
      }
    },
  });
}
for (const name of Object.keys(INITIAL_TEXT_STATE) as (keyof TextState)[]) {
  Object.defineProperty(Context2D.prototype, name, {
    get(this: Context2D): string {
      return this.surface.text[name];
    },
    set(this: Context2D, value: unknown): void {
      const { text } = this.surface;
      text[name] = acceptedValue(this.canvas, text, name, toText(value));
    },
  });
}
