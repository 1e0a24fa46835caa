import { evaluate, type Lookup, propertyValue } from './expression.js';

/** `$$`, `${name}`, `$name` or `{expression}`. The bounds keep both the search and the evaluator's recursion short. */
export const SUBSTITUTION =
  /\$\$|\$\{([A-Za-z_]\w*)\}|\$([A-Za-z_]\w*)|\{(?:\$\{\w+\}|'[^']{0,200}'|"[^"]{0,200}"|[^{}'"]){0,500}\}/g;

const BRACED_NAME = /\$\{(\w+)\}/g;
const PLACING_ATTRIBUTE = /^(c?[xy][12]?|d|points|transform)$/;

/** The text for one match of `SUBSTITUTION`. One that fails is reported, and stays as it was written. */
export function substitute(written: string, lookUp: Lookup, report: (message: string) => void): string {
  if (written === '$$') return '$';
  try {
    if (written.startsWith('$')) return String(propertyValue(written.replace(/[${}]/g, ''), lookUp));
    return String(evaluate(written.slice(1, -1).replace(BRACED_NAME, '$$$1'), lookUp));
  } catch (error) {
    const message = `Cannot work out ${written.slice(0, 80)}: ${(error as Error).message.slice(0, 120)}`;
    report(message.replace(/\p{Cc}+/gu, ' '));
    return written;
  }
}

/** The axes along which an attribute places its element by the slider's own `$x` or `$y`. */
export function axesPlacedBy(attribute: string, text: string): string[] {
  if (!PLACING_ATTRIBUTE.test(attribute)) return [];
  return Array.from(text.matchAll(/\$\{?([xy])\b/g), (match) => match[1]);
}
