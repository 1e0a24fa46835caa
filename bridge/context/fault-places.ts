import type { Place } from '../../core/errors.js';
import { type Declaration, placeOfDeclaration } from '../../css/declaration.js';
import type { SourceElement } from '../../dom/source-element.js';
import { placeOfAttribute } from '../../dom/xml/places.js';
import type { BridgeContext } from '../bridge-context.js';

/** Ancestors that are searched. A fault that is repeated down a deep tree must not cost the square of its depth. */
const FARTHEST_ANCESTOR = 32;

/** Where the declaration stands that gives an element a value, perhaps by inheritance. Failing that, the element. */
export function placeOfValue(
  { styles }: BridgeContext,
  element: SourceElement,
  isAtFault: (declaration: Declaration) => boolean,
): Place {
  for (let at: SourceElement | null = element, up = 0; at && up < FARTHEST_ANCESTOR; at = at.parent, up++) {
    const declaration = styles.declarationsOf(at).findLast(isAtFault);
    if (declaration) return placeOfDeclaration(declaration, at);
  }
  return element;
}

/** Where the attribute or declaration stands in which an element names a URL. */
export function placeOfUrl(context: BridgeContext, element: SourceElement, href: string): Place {
  const attribute = ['href', 'xlink:href', 'src'].find((name) => element.get(name)?.trim().startsWith(href));
  if (attribute) return placeOfAttribute(element, attribute);
  // Sheets are asked for, by their owners or else by the root, while the rules are still being read.
  if (/^(style|link)$/.test(element.localName) || !element.parent) return element;
  return placeOfValue(context, element, ({ value }) => value.includes(href));
}
