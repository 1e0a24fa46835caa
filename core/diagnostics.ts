import type { Place } from './errors.js';

/** The codes of the warnings that Tulis gives. docs/warnings.md says what each means. */
export type WarningCode =
  | 'animation-stopped'
  | 'bad-animation'
  | 'bad-binding'
  | 'bad-clip'
  | 'bad-css'
  | 'bad-encoding'
  | 'bad-font'
  | 'bad-path'
  | 'bad-psvg'
  | 'bad-resource'
  | 'bad-value'
  | 'blocked-resource'
  | 'dropped-link'
  | 'font-not-embedded'
  | 'hidden-at-start'
  | 'lost-translucency'
  | 'lowered-fps'
  | 'missing-font'
  | 'missing-glyph'
  | 'missing-reference'
  | 'not-animated'
  | 'not-dynamic'
  | 'not-seamless'
  | 'nothing-to-crop'
  | 'old-frames'
  | 'outgrown-frame'
  | 'playback-failed'
  | 'reference-cycle'
  | 'script-error'
  | 'script-not-run'
  | 'too-many-warnings'
  | 'unsupported-css'
  | 'unsupported-dom'
  | 'unsupported-element'
  | 'unsupported-font'
  | 'unsupported-property'
  | 'wrong-reference';

/** Something that could not be drawn as written. The rest of the document is drawn all the same. */
export interface Diagnostic {
  /** An extension can have codes of its own. */
  code: WarningCode | (string & {});
  message: string;
  line?: number;
  column?: number;
  /** How many places have this fault, where there are several. `line` and `column` are those of the first. */
  count?: number;
  /** In a PDF of several documents, the page that it is about. The first is 1. */
  page?: number;
}

export type Warn = (code: Diagnostic['code'], message: string, place?: Place) => void;

const MOST_KEPT = 1000;
const MOST_PLACES = 100_000;

/** Negative when `a` comes first in the file. What has no place comes last. */
const compare = (a: Place, b: Place): number =>
  (a.line ?? 2 ** 32) - (b.line ?? 2 ** 32) || (a.column ?? 0) - (b.column ?? 0);

/** Collects warnings in the order of the file, each once however often it occurs or its element is built. */
export class DiagnosticLog {
  readonly entries: Diagnostic[] = [];
  readonly #faults = new Map<string, { entry: Diagnostic; readonly places: Set<number> }>();
  readonly #onWarning?: (diagnostic: Diagnostic) => void;
  #placeCount = 0;

  /** `onWarning` hears of the first occurrence of each. */
  constructor(onWarning?: (diagnostic: Diagnostic) => void) {
    this.#onWarning = onWarning;
  }

  readonly warn: Warn = (code, message, place) => {
    const at = place?.line ? { line: place.line, column: place.column } : {};
    const position = (at.line ?? 0) * 2 ** 28 + (at.column ?? 0);
    const known = this.#faults.get(message);
    if (known) {
      if (known.places.has(position) || this.#placeCount++ > MOST_PLACES) return;
      // Pictures that were handed out keep the entry as it was.
      this.entries.splice(this.entries.indexOf(known.entry), 1);
      known.entry = { ...known.entry, ...(compare(at, known.entry) < 0 && at), count: known.places.add(position).size };
      this.#insert(known.entry);
    } else if (this.entries.length <= MOST_KEPT) {
      const entry: Diagnostic =
        this.entries.length === MOST_KEPT
          ? { code: 'too-many-warnings', message: `Only the first ${MOST_KEPT} warnings are reported` }
          : { code, message, ...at };
      this.#faults.set(entry.message, { entry, places: new Set([position]) });
      this.#insert(entry);
      this.#onWarning?.(entry);
    }
  };

  #insert(entry: Diagnostic): void {
    this.entries.splice(this.entries.findLastIndex((other) => compare(other, entry) <= 0) + 1, 0, entry);
  }
}

/** Document text as it appears in a message: short, on one line, and with no terminal control codes. */
export function quote(text: string): string {
  const short = text.length > 80 ? `${text.slice(0, 77)}...` : text;
  return `"${short.replace(/\p{Cc}+/gu, ' ')}"`;
}
