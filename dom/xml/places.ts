import type { Place } from '../../core/errors.js';
import type { SourceElement } from '../source-element.js';
import { characterOf } from './scan-xml.js';

/** Gives the place in the file of an offset in an attribute's value or an element's text. */
export type Locator = (offset: number) => Place;

/** A file's text. Few documents ever ask for a place in it, so nothing is worked out beforehand. */
export class FileText {
  readonly text: string;
  #lineStarts: Uint32Array | undefined;

  constructor(text: string) {
    this.text = text;
  }

  placeAt(offset: number): Required<Place> {
    const starts = this.#starts();
    const line = lastAtMost(starts, offset);
    return { line: line + 1, column: offset - starts[line] + 1 };
  }

  offsetOf({ line, column }: Required<Place>): number {
    return this.#starts()[line - 1] + column - 1;
  }

  #starts(): Uint32Array {
    if (this.#lineStarts) return this.#lineStarts;
    const { text } = this;
    let count = 1;
    for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) === 10) count++;
    this.#lineStarts = new Uint32Array(count);
    for (let line = 1; line < count; line++)
      this.#lineStarts[line] = text.indexOf('\n', this.#lineStarts[line - 1]) + 1;
    return this.#lineStarts;
  }
}

const TAG_NAME = /<[^\s/>]+/y;
const ATTRIBUTE = /\s+([^\s=/>]+)\s*=\s*(["'])/y;
/** What stands in the file for something else in the text, or ends the text. */
const SPECIAL = /&([^;]*);|<!\[CDATA\[|<!--|</g;

interface WrittenTag {
  /** For each attribute, where its name starts, and where its value starts and ends. */
  readonly attributes: Map<string, readonly [number, number, number]>;
  readonly end: number;
}

/** One element's faults come in a row. */
let lastRead: WeakMap<SourceElement, WrittenTag> | undefined;

/** Reads a start tag again. An element that a script or an entity made has none. */
function writtenTag(element: SourceElement): WrittenTag | undefined {
  const { markup } = element.document;
  const known = lastRead?.get(element);
  if (known || !markup || !element.line) return known;
  TAG_NAME.lastIndex = markup.offsetOf(element);
  if (!TAG_NAME.test(markup.text)) return undefined;
  const attributes: WrittenTag['attributes'] = new Map();
  for (let at = TAG_NAME.lastIndex; ; ) {
    ATTRIBUTE.lastIndex = at;
    const [whole, name, mark] = ATTRIBUTE.exec(markup.text) ?? [];
    if (!whole) {
      const tag = { attributes, end: markup.text.indexOf('>', at) + 1 };
      lastRead = new WeakMap([[element, tag]]);
      return tag;
    }
    const end = markup.text.indexOf(mark, at + whole.length);
    attributes.set(name, [at + whole.indexOf(name), at + whole.length, end]);
    at = end + 1;
  }
}

/** Where an attribute is written, or with `offset` a part of its value. Failing that, the element itself. */
export function placeOfAttribute(element: SourceElement, name: string, offset?: number): Place {
  const { markup } = element.document;
  const [nameStart, start = 0, end = 0] = writtenTag(element)?.attributes.get(name) ?? [];
  if (!markup || nameStart === undefined) return element;
  const locate = offset === undefined ? undefined : locatorOf(markup, start, end, element.attributes.get(name) ?? '');
  return locate?.(offset ?? 0) ?? markup.placeAt(nameStart);
}

/** Finds parts of `text`, the content of an element. Where that is not as it was written, all are at the element. */
export function locatorOfContent(element: SourceElement, text: string): Locator {
  let locate: Locator | undefined;
  return (offset) => {
    const { markup } = element.document;
    const tag = locate ? undefined : writtenTag(element);
    locate ??= (markup && tag && locatorOf(markup, tag.end, markup.text.length, text)) ?? (() => element);
    return locate(offset);
  };
}

/** Gives `undefined` when what is written from `start` on is not as long as `value`, as after an edit. */
function locatorOf(markup: FileText, start: number, end: number, value: string): Locator | undefined {
  const written = markup.text.slice(start, end);
  // Each stretch runs alike in both texts from these offsets on.
  const inValue = [0];
  const inWritten = [0];
  const lengthUpTo = (at: number): number => inValue[inValue.length - 1] + at - inWritten[inWritten.length - 1];
  const skip = (from: number, to: number, length: number): void => {
    inValue.push(lengthUpTo(from) + length);
    inWritten.push(to);
    SPECIAL.lastIndex = to;
  };
  SPECIAL.lastIndex = 0;
  let match = SPECIAL.exec(written);
  for (; match && match[0] !== '<'; match = SPECIAL.exec(written)) {
    const { 0: whole, 1: name, index } = match;
    if (whole === '<!--') skip(index, written.indexOf('-->', index + 4) + 3, 0);
    else skip(index, index + whole.length, name === undefined ? 0 : (characterOf(name)?.length ?? 1));
    if (whole !== '<![CDATA[') continue;
    const close = written.indexOf(']]>', index);
    skip(close, close + 3, 0);
  }
  if (lengthUpTo(match?.index ?? written.length) !== value.length) return undefined;
  return (offset) => {
    const stretch = lastAtMost(inValue, offset);
    return markup.placeAt(start + inWritten[stretch] + offset - inValue[stretch]);
  };
}

/** The last index at which a rising list, whose first item is 0, has at most `value`. */
function lastAtMost(list: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = list.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (list[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
