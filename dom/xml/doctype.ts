import { decodeHTMLStrict } from 'entities/decode';
import type { Budget } from '../../core/budget.js';
import { getOrCreate } from '../../core/collections.js';
import type { Warn } from '../../core/diagnostics.js';
import { type Place, TulisError } from '../../core/errors.js';

const DECLARATION = /<!--[\s\S]*?(?:-->|$)|<!(ENTITY|ATTLIST)\s+((?:[^<>"']|"[^"]*"|'[^']*')*)>/g;
const ATTRIBUTE_DEFAULT =
  /(?<!\S)(\S+)\s+(?:\([^()]*\)|\w+)\s+(?:#REQUIRED|#IMPLIED|(?:#FIXED\s+)?(?:"([^"]*)"|'([^']*)'))/g;
const REFERENCE = /&([^\s&;]+);/g;
const DEEPEST_ENTITY = 64;
const DECLARATION_BYTES = 200;

/** The entities and attribute defaults of a DTD's internal subset. Nothing external is ever read. */
export class Doctype {
  readonly #attributeDefaults = new Map<string, Map<string, string>>();
  /** Replacement text, or `null` for an external entity. */
  readonly #entities = new Map<string, string | null>();
  readonly #expansions = new Map<string, string>();
  readonly #budget: Budget;
  readonly #warn: Warn;

  constructor(budget: Budget, warn: Warn) {
    this.#budget = budget;
    this.#warn = warn;
  }

  read(doctype: string, place: Place): void {
    for (const [, keyword, body] of doctype.matchAll(DECLARATION)) {
      const [, name, rest] = /^([^\s%]+)\s+([\s\S]*)/.exec(body ?? '') ?? [];
      this.#budget.hold(DECLARATION_BYTES, place);
      if (!name) continue;
      if (keyword === 'ENTITY') {
        const literal = /^(?:"([^"]*)"|'([^']*)')/.exec(rest);
        if (!this.#entities.has(name)) this.#entities.set(name, literal && (literal[1] ?? literal[2]));
        continue;
      }
      const defaults = getOrCreate(this.#attributeDefaults, name, () => new Map());
      for (const [, attribute, double, single] of rest.matchAll(ATTRIBUTE_DEFAULT)) {
        const value = double ?? single;
        this.#budget.hold(DECLARATION_BYTES, place);
        if (value === undefined || defaults.has(attribute)) continue;
        defaults.set(attribute, decodeHTMLStrict(this.#expandReferences(value, place, [])));
      }
    }
  }

  /** Tells whether the element has any. */
  addDefaults(elementName: string, attributes: Map<string, string>): boolean {
    const defaults = this.#attributeDefaults.size === 0 ? undefined : this.#attributeDefaults.get(elementName);
    if (!defaults) return false;
    for (const [name, value] of defaults) {
      this.#budget.spend('entityExpansion', name.length + value.length);
      if (!attributes.has(name)) attributes.set(name, value);
    }
    return true;
  }

  /** What a reference stands for, or `undefined` when neither the DTD nor HTML knows it. */
  resolve(name: string, place: Place): { text: string; isMarkup: boolean } | undefined {
    if (!this.#entities.has(name)) {
      const text = decodeHTMLStrict(`&${name};`);
      return text === `&${name};` ? undefined : { text, isMarkup: false };
    }
    const text = this.#expand(name, place, []);
    return text.includes('<') ? { text, isMarkup: true } : { text: decodeHTMLStrict(text), isMarkup: false };
  }

  #expand(name: string, place: Place, open: string[]): string {
    if (open.includes(name) || open.length > DEEPEST_ENTITY) {
      throw new TulisError('malformed-xml', `The entity "${name}" refers to itself or is nested too deeply`, place);
    }
    const replacement = this.#entities.get(name);
    if (replacement === null) this.#warn('blocked-resource', `The external entity "${name}" is never read`, place);
    const text = getOrCreate(this.#expansions, name, () =>
      this.#expandReferences(replacement ?? '', place, [...open, name]),
    );
    this.#budget.spend('entityExpansion', text.length, place);
    return text;
  }

  #expandReferences(text: string, place: Place, open: string[]): string {
    return text.replace(REFERENCE, (whole, name: string) =>
      this.#entities.has(name) ? this.#expand(name, place, open) : whole,
    );
  }
}
