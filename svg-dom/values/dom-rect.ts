import { type Rect, rect } from '../../geometry/rect.js';
import { numberOr, toDictionary, toUnrestricted, toUnsignedLong } from '../idl/convert.js';
import { Dictionary, PlatformObject } from '../idl/realm.js';
import { LiveValue } from './cell.js';
import { defineFields } from './dom-point.js';

export const RECT_FIELDS = ['x', 'y', 'width', 'height'] as const;

export function rectFromInit(value: unknown): Rect {
  const { x, y, width, height } = toDictionary(value);
  return rect(numberOr(x, 0), numberOr(y, 0), numberOr(width, 0), numberOr(height, 0));
}

export class DomRectReadOnly extends LiveValue<Rect> {
  get top(): number {
    const { y, height } = this.cell.get();
    return Math.min(y, y + height);
  }

  get right(): number {
    const { x, width } = this.cell.get();
    return Math.max(x, x + width);
  }

  get bottom(): number {
    const { y, height } = this.cell.get();
    return Math.max(y, y + height);
  }

  get left(): number {
    const { x, width } = this.cell.get();
    return Math.min(x, x + width);
  }

  toJSON(): Dictionary {
    return new Dictionary({
      ...this.cell.get(),
      top: this.top,
      right: this.right,
      bottom: this.bottom,
      left: this.left,
    });
  }
}

export class DomRect extends DomRectReadOnly {}

export class DomRectList extends PlatformObject {
  readonly #rects: readonly DomRect[];

  constructor(rects: readonly DomRect[]) {
    super();
    this.#rects = rects;
  }

  get length(): number {
    return this.#rects.length;
  }

  item(index: unknown): DomRect | null {
    return this.#rects[toUnsignedLong(index)] ?? null;
  }
}

defineFields(DomRectReadOnly.prototype, RECT_FIELDS);
defineFields(DomRect.prototype, RECT_FIELDS, toUnrestricted);
