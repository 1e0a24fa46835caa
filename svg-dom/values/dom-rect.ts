import { type Rect, rect } from '../../geometry/rect.js';
import { numberOr, toDictionary, toUnrestricted } from '../idl/convert.js';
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

  toJSON(): object {
    return { ...this.cell.get(), top: this.top, right: this.right, bottom: this.bottom, left: this.left };
  }
}

export class DomRect extends DomRectReadOnly {}

defineFields(DomRectReadOnly.prototype, RECT_FIELDS);
defineFields(DomRect.prototype, RECT_FIELDS, toUnrestricted);
