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

/** From this length on, data is charged for before it is parsed. */
const LONG_DATA = 2 ** 16;
/** About what a number and a command take in memory while an outline is built and drawn. */
const NUMBER_BYTES = 40;
const COMMAND_BYTES = 60;

function bytesOfLongData(text: string): number {
  let numbers = 0;
  let commands = 0;
  // Inside a number, whether it has had its point: a second one starts the next.
  let hasPoint: boolean | undefined;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isPoint = code === 46;
    if (isPoint || (code >= 48 && code <= 57)) {
      if (hasPoint === undefined || (hasPoint && isPoint)) numbers++;
      hasPoint = isPoint || hasPoint === true;
    } else {
      if (code > 64) commands++;
      hasPoint = undefined;
    }
  }
  // One arc becomes up to four curves.
  return numbers * NUMBER_BYTES * (/[Aa]/.test(text) ? 4 : 1) + commands * COMMAND_BYTES;
}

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
      const { budget } = reader.context.userAgent;
      budget.spend('pathData', text.length, element);
      if (text.length >= LONG_DATA) budget.allocate(bytesOfLongData(text), element);
      const { path, fault } = parse(text);
      if (text.length < LONG_DATA) budget.allocate((path.coordinates.length + path.size) * 16, element);
      entry = { path, fault, text, localName };
      if (isShort) this.#byText.set(text, entry);
      else this.#byElement.set(element, entry);
    }
    if (entry.fault) reader.warn('bad-path', entry.fault, element.is('path') ? 'd' : 'points');
    return entry.path;
  }
}
