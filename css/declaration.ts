import type { Place } from '../core/errors.js';
import type { SourceElement } from '../dom/source-element.js';
import { type Locator, placeOfAttribute } from '../dom/xml/places.js';

/** A property and its value as written. */
export interface Declaration {
  /** In lower case, unless it is a custom property. */
  readonly name: string;
  readonly value: string;
  readonly important?: boolean;
  readonly fromAttribute?: boolean;
  /** Where it starts in its style sheet or, with no `sheet`, in a `style` attribute. */
  readonly offset?: number;
  readonly sheet?: Locator;
}

/** Where a declaration that applies to an element is written. */
export function placeOfDeclaration({ name, fromAttribute, offset, sheet }: Declaration, element: SourceElement): Place {
  if (offset === undefined) return fromAttribute ? placeOfAttribute(element, name) : element;
  return sheet ? sheet(offset) : placeOfAttribute(element, 'style', offset);
}
