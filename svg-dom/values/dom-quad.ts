// https://drafts.fxtf.org/geometry/#DOMQuad
import { rectFromEdges } from '../../geometry/rect.js';
import { toDictionary } from '../idl/convert.js';
import { Dictionary, PlatformObject } from '../idl/realm.js';
import { ownCell } from './cell.js';
import { DomPoint, pointFromInit } from './dom-point.js';
import { DomRect, rectFromInit } from './dom-rect.js';

export class DomQuad extends PlatformObject {
  readonly #points: DomPoint[];

  constructor(points: readonly unknown[]) {
    super();
    this.#points = [0, 1, 2, 3].map((index) => new DomPoint(ownCell(pointFromInit(points[index]))));
  }

  get p1(): DomPoint {
    return this.#points[0];
  }

  get p2(): DomPoint {
    return this.#points[1];
  }

  get p3(): DomPoint {
    return this.#points[2];
  }

  get p4(): DomPoint {
    return this.#points[3];
  }

  getBounds(): DomRect {
    const [xs, ys] = (['x', 'y'] as const).map((axis) => this.#points.map(({ cell }) => cell.get()[axis]));
    return new DomRect(ownCell(rectFromEdges(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys))));
  }

  toJSON(): Dictionary {
    const { p1, p2, p3, p4 } = this;
    return new Dictionary({ p1, p2, p3, p4 });
  }
}

export const QUAD_STATICS = {
  fromRect(init: unknown = {}): DomQuad {
    const { x, y, width, height } = rectFromInit(init);
    const [right, bottom] = [x + width, y + height];
    return new DomQuad([
      { x, y },
      { x: right, y },
      { x: right, y: bottom },
      { x, y: bottom },
    ]);
  },

  fromQuad(init: unknown = {}): DomQuad {
    const { p1, p2, p3, p4 } = toDictionary(init);
    return new DomQuad([p1, p2, p3, p4]);
  },
};
