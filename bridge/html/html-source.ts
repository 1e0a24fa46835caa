import type { ComputedStyle } from '../../css/computed-style.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { Child } from '../../html/anonymous-boxes.js';
import type { BoxSource, Widget } from '../../html/box.js';
import type { BoxTraits } from '../../html/element-boxes.js';
import type { TextStyle } from '../../text/shaping/text-style.js';

/** What an element's name and attributes add to its style. */
export interface Traits extends BoxTraits {
  /** What stands in place of its children. */
  readonly content?: readonly string[];
  readonly url?: string;
  readonly widgets?: readonly Widget[];
}

/** An element's boxes, with all that they were made from. */
export interface BuiltBoxes {
  readonly style: ComputedStyle;
  readonly text: TextStyle;
  readonly traits: Traits;
  readonly isItem: boolean;
  readonly children: readonly (Child | undefined)[];
  readonly boxes: readonly Child[];
}

/** Ties the boxes of one element, or of a pseudo-element, to the document. It lasts through edits. */
export class HtmlSource implements BoxSource {
  readonly element: SourceElement;
  style: ComputedStyle;
  /** What it inherits from. */
  parentStyle: ComputedStyle;
  /** How deep it lies, as the limit on nesting counts. */
  depth = 0;
  url: string | undefined;
  link: string | undefined;
  widgets: readonly Widget[] | undefined;
  isTransformed = false;
  willChange = false;
  /** The user agent's declarations, as they were when its style was last read. */
  defaults: string | undefined;
  built: BuiltBoxes | undefined;

  constructor(element: SourceElement, style: ComputedStyle) {
    this.element = element;
    this.style = this.parentStyle = style;
  }
}
