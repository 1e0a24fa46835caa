import { charactersOf, type TextCharacter } from '../../bridge/text/text-bridge.js';
import type { SourceElement } from '../../dom/source-element.js';
import { type Rect, union } from '../../geometry/rect.js';
import { ancestorsOf } from './ancestry.js';
import type { ElementLayout } from './layout.js';

const textAround = (element: SourceElement): SourceElement | undefined =>
  ancestorsOf(element).find((ancestor) => ancestor.is('text'));

/** Whether an element is a `tspan` or the like, which the `text` around it draws. */
export function isTextPart(element: SourceElement): boolean {
  return element.is('tspan') || element.is('textPath') || (element.is('a') && textAround(element) !== undefined);
}

/** The addressable characters of a `text`, or of a part of one. */
export function charactersIn(layout: ElementLayout): readonly TextCharacter[] {
  const { element } = layout;
  const text = element.is('text') ? element : textAround(element);
  const instance = text && layout.measured(text);
  const characters = instance ? charactersOf(instance) : [];
  return element === text ? characters : characters.filter((character) => element.contains(character.element));
}

/** The box of a part of a text, in the user space around it. */
export function partBounds(layout: ElementLayout): Rect | null {
  return charactersIn(layout).reduce<Rect | null>(
    (all, { extent, hidden }) => (hidden ? all : union(all, extent)),
    null,
  );
}
