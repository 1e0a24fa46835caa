import { RecentCache } from '../../core/collections.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { Path } from '../../geometry/path.js';
import type { ElementReader } from '../build/element-reader.js';

export interface Outline {
  readonly path: Path;
  /** What is wrong with its text, if anything. */
  readonly fault?: string;
}

interface Entry extends Outline {
  readonly text: string;
  readonly localName: string;
}

/** Up to this length, data is likely to be a chart's mark, which many elements repeat. */
const SHORT_DATA = 200;

/** About what an outline takes while it is built. Maps have long numbers, and only terse data comes near the worst. */
function pathBytes(text: string): number {
  if (text.length < LONG_DATA) return text.length * 4;
  return text.length * (/[Aa]/.test(text) ? 40 : 16);
}

const LONG_DATA = 2 ** 16;

/** The outlines of one document, so that neither copies, repeated marks nor edits of other attributes parse again. */
export class ParsedPaths {
  readonly #byText = new RecentCache<string, Entry>(512);
  readonly #byElement = new WeakMap<SourceElement, Entry>();

  of(reader: ElementReader, text: string, parse: (text: string) => Outline): Path {
    const { element } = reader;
    const { localName } = element;
    const isShort = text.length <= SHORT_DATA;
    let entry = isShort ? this.#byText.get(text) : this.#byElement.get(element);
    if (entry?.text !== text || entry.localName !== localName) {
      reader.context.userAgent.budget.spend('pathData', text.length, element);
      reader.context.userAgent.budget.allocate(pathBytes(text), element);
      const { path, fault } = parse(text);
      entry = { path, fault, text, localName };
      if (isShort) this.#byText.set(text, entry);
      else this.#byElement.set(element, entry);
    }
    if (entry.fault) reader.warn('bad-path', entry.fault, element.is('path') ? 'd' : 'points');
    return entry.path;
  }
}
