import { getOrCreate } from '../../core/collections.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import type { ContentItem } from '../../css/properties/box-content.js';
import type { SourceElement } from '../../dom/source-element.js';
import { formatCounter } from '../../html/counter-styles.js';

interface Counter {
  value: number;
  /** It is in scope until the end of this element. */
  readonly scope: SourceElement | null;
  readonly step: number;
}

const LIST_ITEM = 'list-item';
const QUOTES = ['“', '”', '‘', '’'];

const integerIn = (text: string | undefined): number | undefined =>
  /^\s*-?\d{1,9}\s*$/.test(text ?? '') ? Number(text) : undefined;

/** Counters and quotes, for elements that are met in document order. https://drafts.csswg.org/css-lists/#auto-numbering */
export class GeneratedContent {
  readonly #counters = new Map<string, Counter[]>();
  #quoteDepth = 0;

  enter(element: SourceElement, { counterReset, counterIncrement, counterSet, display }: ComputedStyle): void {
    const isList = /^([ou]l|menu)$/.test(element.localName);
    if (isList) {
      const step = element.get('reversed') === undefined ? 1 : -1;
      const start = integerIn(element.get('start')) ?? (step > 0 ? 1 : element.children.length);
      getOrCreate(this.#counters, LIST_ITEM, () => []).push({ value: start - step, scope: element, step });
    }
    for (const [name, value] of counterReset)
      (isList && name === LIST_ITEM ? this.#innermost(name, element) : this.#reset(name, element)).value = value;
    for (const [name, value] of counterIncrement) this.#innermost(name, element).value += value;
    if (display.includes(LIST_ITEM) && !counterIncrement.some(([name]) => name === LIST_ITEM)) {
      const counter = this.#innermost(LIST_ITEM, element);
      counter.value = integerIn(element.get('value')) ?? counter.value + counter.step;
    }
    for (const [name, value] of counterSet) this.#innermost(name, element).value = value;
  }

  leave(element: SourceElement): void {
    for (const stack of this.#counters.values()) while (stack.at(-1)?.scope === element) stack.pop();
  }

  get listNumber(): number {
    return this.#counters.get(LIST_ITEM)?.at(-1)?.value ?? 0;
  }

  /** The text of an item of the `content` of a pseudo-element. */
  textOf(
    { name, values: [first, second, third] }: ContentItem,
    pseudo: SourceElement,
    { quotes }: ComputedStyle,
  ): string {
    if (name === '') return first;
    if (name === 'attr') return pseudo.parent?.get(first) ?? second ?? '';
    if (name === 'counter') return formatCounter(this.#innermost(first, pseudo).value, second);
    if (name === 'counters')
      return (this.#counters.get(first) ?? []).map(({ value }) => formatCounter(value, third)).join(second) || '0';
    const closes = name.endsWith('close-quote');
    if (closes && this.#quoteDepth === 0) return '';
    const depth = closes ? --this.#quoteDepth : this.#quoteDepth++;
    const marks = quotes ?? QUOTES;
    return name.startsWith('no-') ? '' : (marks[Math.min(2 * depth, marks.length - 2) + Number(closes)] ?? '');
  }

  /** A new counter replaces one that a sibling has made. */
  #reset(name: string, { parent }: SourceElement): Counter {
    const stack = getOrCreate(this.#counters, name, () => []);
    if (stack.at(-1)?.scope === parent) stack.pop();
    return stack[stack.push({ value: 0, scope: parent, step: 1 }) - 1];
  }

  #innermost(name: string, element: SourceElement): Counter {
    return this.#counters.get(name)?.at(-1) ?? this.#reset(name, element);
  }
}
