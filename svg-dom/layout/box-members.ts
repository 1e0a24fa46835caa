// The sizes and offsets of elements, which jsdom leaves at 0.
import { EMPTY_RECT, type Rect, type Size } from '../../geometry/rect.js';
import type { Realm } from '../idl/realm.js';
import { CssBoxes } from './css-boxes.js';
import { ElementLayout } from './layout.js';

const SIDES = { Left: 'x', Top: 'y', Width: 'width', Height: 'height' } as const;

type Read = (boxes: CssBoxes, layout: ElementLayout) => unknown;

/** The `svg` of a view stands on no page. */
const viewBoxOf = ({ element, top, session }: ElementLayout): Rect =>
  element === top?.element ? { ...EMPTY_RECT, ...session.screen.sizeOf(element) } : EMPTY_RECT;

function sidesOf(
  prefix: string,
  names: readonly (keyof typeof SIDES)[],
  boxOf: (boxes: CssBoxes) => Size,
): [string, Read][] {
  return names.map((name) => [
    prefix + name,
    (boxes, layout) =>
      Math.round(((boxes.frames.length > 0 ? boxOf(boxes) : viewBoxOf(layout)) as Rect)[SIDES[name]]) + 0,
  ]);
}

export function extendBoxMembers(realm: Realm, isElement: (self: unknown) => boolean): void {
  const define = (prototype: object, readers: [string, Read][]): void => {
    const members = {};
    for (const [name, read] of readers) {
      const original = Object.getOwnPropertyDescriptor(prototype, name)?.get;
      Object.defineProperty(members, name, {
        get(this: Element): unknown {
          // A value that a test has put in place stands.
          const given: unknown = original?.call(this);
          if (given || !this.isConnected) return given;
          const layout = new ElementLayout(this);
          return read(new CssBoxes(layout), layout);
        },
      });
    }
    realm.addMembers(prototype, members, isElement);
  };
  const all = ['Left', 'Top', 'Width', 'Height'] as const;
  define(realm.window.Element.prototype, [
    ...sidesOf('client', all, (boxes) => boxes.clientBox),
    ...sidesOf('scroll', ['Width', 'Height'], (boxes) => boxes.scrollSize),
  ]);
  define(realm.window.HTMLElement.prototype, [
    ...sidesOf('offset', all, (boxes) => boxes.offsetBox),
    ['offsetParent', (boxes) => boxes.offsetParent?.host ?? null],
  ]);
}
