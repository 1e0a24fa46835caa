import type { Place } from './errors.js';

/** Something that could not be drawn as written. The rest of the document is drawn all the same. */
export interface Diagnostic {
  code: string;
  message: string;
  line?: number;
  column?: number;
}

export type Warn = (code: string, message: string, place?: Place) => void;

const MOST_KEPT = 1000;

/** Collects warnings, each once however often its element is built. */
export class DiagnosticLog {
  readonly entries: Diagnostic[] = [];
  readonly #seen = new Set<string>();
  readonly #onWarning?: (diagnostic: Diagnostic) => void;

  constructor(onWarning?: (diagnostic: Diagnostic) => void) {
    this.#onWarning = onWarning;
  }

  readonly warn: Warn = (code, message, place) => {
    const key = `${place?.line}:${place?.column}:${message}`;
    if (this.entries.length > MOST_KEPT || this.#seen.has(key)) return;
    this.#seen.add(key);
    const entry: Diagnostic =
      this.entries.length === MOST_KEPT
        ? { code: 'too-many-warnings', message: `Only the first ${MOST_KEPT} warnings are reported` }
        : { code, message, ...(place?.line ? { line: place.line, column: place.column } : {}) };
    this.entries.push(entry);
    this.#onWarning?.(entry);
  };
}

/** Document text as it appears in a message: short, on one line, and with no terminal control codes. */
export function quote(text: string): string {
  const short = text.length > 80 ? `${text.slice(0, 77)}...` : text;
  return `"${short.replace(/\p{Cc}+/gu, ' ')}"`;
}
