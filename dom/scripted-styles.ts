import type { SourceElement } from './source-element.js';

/** What scripts have done to the styles of a W3C tree through the CSS object model, which none of its nodes shows. */
export interface ScriptedStyles {
  /** The rules of a `style` or `link` element, where they are no longer those that it was given. */
  sheetOf(owner: SourceElement): string | undefined;
  /** The text of each of `adoptedStyleSheets`. */
  adoptedSheets(): readonly string[];
  /** For each face that was added to `document.fonts`, the descriptors of an equal `@font-face` rule. */
  fontFaces(): readonly Readonly<Record<string, string>>[];
}
