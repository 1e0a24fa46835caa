import type { Budget } from '../../core/budget.js';
import type { Locator } from '../../dom/xml/places.js';
import type { Declaration } from '../declaration.js';

/** A style rule, or an at-rule when it has a name. */
export interface Rule {
  /** Without the `@` or a vendor prefix, in lower case. */
  readonly name?: string;
  /** The selector, or what follows the name. */
  readonly prelude: string;
  /** Where it starts in its sheet. */
  readonly offset: number;
  /** Those before the first nested rule. Each later run of them is among `rules`, named `NESTED_DECLARATIONS`. */
  readonly declarations: readonly Declaration[];
  readonly rules: readonly Rule[];
}

/** No at-rule can have this name. https://drafts.csswg.org/css-nesting/#nested-declarations-rule */
export const NESTED_DECLARATIONS = ' declarations';

export interface SheetContext {
  readonly budget: Budget;
  readonly sheet?: Locator;
  warn(message: string, offset: number): void;
}

export function parseSheet(text: string, context: SheetContext): readonly Rule[] {
  return new SheetParser(text, context).contents(0, false).rules;
}

/** Parses a `style` attribute. */
export function parseDeclarations(text: string, context: SheetContext): readonly Declaration[] {
  const { declarations, rules } = new SheetParser(text, context).contents(0, true);
  for (const { name, offset, declarations: later } of rules) {
    if (name === NESTED_DECLARATIONS) for (const declaration of later) declarations.push(declaration);
    else context.warn('A rule cannot stand in an attribute', offset);
  }
  return declarations;
}

const DEEPEST_BLOCK = 64;
/** About what these cost in memory. */
const RULE_BYTES = 300;
const DECLARATION_BYTES = 160;

const NEWLINE = 10;
const SPACE = 32;
const QUOTE = 34;
const APOSTROPHE = 39;
const OPEN_PARENTHESIS = 40;
const CLOSE_PARENTHESIS = 41;
const STAR = 42;
const SLASH = 47;
const COLON = 58;
const SEMICOLON = 59;
const AT = 64;
const OPEN_BRACKET = 91;
const BACKSLASH = 92;
const CLOSE_BRACKET = 93;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

const IMPORTANT = /!\s*important$/i;
const UNQUOTED_URL = /url\(\s*[^\s"']/iy;

/** Finds rules and declarations, and leaves preludes and values as text. https://drafts.csswg.org/css-syntax/#parsing */
class SheetParser {
  readonly #text: string;
  readonly #context: SheetContext;
  #at = 0;
  /** The start and end of each comment that the last `#scan` passed. */
  #comments: number[] | undefined;

  constructor(text: string, context: SheetContext) {
    this.#text = text;
    this.#context = context;
  }

  /** Reads up to the end of the block or the text. https://drafts.csswg.org/css-syntax/#consume-block-contents */
  contents(depth: number, inBlock: boolean): { declarations: Declaration[]; rules: Rule[] } {
    const declarations: Declaration[] = [];
    const rules: Rule[] = [];
    let run: Declaration[] | undefined = declarations;
    for (;;) {
      const code = this.#skipBlank();
      const offset = this.#at;
      if (code < 0) break;
      if (inBlock && (code === SEMICOLON || code === CLOSE_BRACE)) {
        this.#at++;
        if (code === CLOSE_BRACE && depth > 0) break;
        continue;
      }
      if (!inBlock && this.#skipHtmlCommentMark()) continue;
      const declaration = inBlock && code !== AT ? this.#declaration() : undefined;
      if (declaration) {
        if (!run) {
          run = [];
          rules.push({ name: NESTED_DECLARATIONS, prelude: '', offset, declarations: run, rules: [] });
        }
        run.push(declaration);
        continue;
      }
      this.#at = offset;
      const rule = this.#rule(depth, inBlock);
      if (!rule) continue;
      rules.push(rule);
      run = undefined;
    }
    return { declarations, rules };
  }

  /** Gives `undefined` for what may yet be a nested rule, such as `a:hover {}`. */
  #declaration(): Declaration | undefined {
    const offset = this.#at;
    const written = this.#name();
    if (written === '' || this.#skipBlank() !== COLON) return undefined;
    this.#at++;
    const isCustom = written.startsWith('--');
    let value = this.#scan(true, !isCustom, true);
    if (this.#codeAt(this.#at) === OPEN_BRACE) return undefined;
    const bang = value.length > 9 && (value.charCodeAt(value.length - 1) | 32) === 116 ? value.search(IMPORTANT) : -1;
    if (bang >= 0) value = value.slice(0, bang).trimEnd();
    const name = isCustom ? written : written.toLowerCase();
    return { name, value, important: bang >= 0, fromAttribute: false, offset, sheet: this.#context.sheet };
  }

  #rule(depth: number, inBlock: boolean): Rule | undefined {
    const offset = this.#at;
    let name: string | undefined;
    if (this.#codeAt(offset) === AT) {
      this.#at++;
      name = this.#name()
        .toLowerCase()
        .replace(/^-\w+-/, '');
    }
    this.#context.budget.allocate(RULE_BYTES);
    const prelude = this.#scan(inBlock || name !== undefined, true, inBlock);
    const next = this.#codeAt(this.#at);
    if (next === OPEN_BRACE || next === SEMICOLON) this.#at++;
    if (next !== OPEN_BRACE) {
      if (name !== undefined) return { name, prelude, offset, declarations: [], rules: [] };
      this.#context.warn(inBlock ? 'Colon is expected' : '"{" is expected', offset);
      return undefined;
    }
    if (depth < DEEPEST_BLOCK) {
      const { declarations, rules } = this.contents(depth + 1, true);
      return { name, prelude, offset, declarations, rules };
    }
    this.#context.warn('Its brackets are nested too deeply', offset);
    this.#scan(false, false, true);
    this.#at++;
    return undefined;
  }

  /** Reads up to one of the chosen marks that lies outside all brackets, strings and comments. */
  #scan(toSemicolon: boolean, toOpenBrace: boolean, toCloseBrace: boolean): string {
    const text = this.#text;
    const start = this.#at;
    let closers: number[] | undefined;
    let at = start;
    this.#comments = undefined;
    this.#context.budget.allocate(DECLARATION_BYTES);
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === BACKSLASH) at++;
      else if (code === QUOTE || code === APOSTROPHE) at = this.#endOfString(at + 1, code);
      else if (code === SLASH && this.#codeAt(at + 1) === STAR) {
        this.#comments ??= [];
        this.#context.budget.allocate(DECLARATION_BYTES);
        this.#comments.push(at, this.#endOfComment(at));
        at = this.#comments[this.#comments.length - 1] - 1;
      } else if (code === OPEN_PARENTHESIS && this.#startsUnquotedUrl(at)) {
        at = this.#endOfString(at + 1, CLOSE_PARENTHESIS);
      } else if (code === OPEN_PARENTHESIS || code === OPEN_BRACKET || code === OPEN_BRACE) {
        if (code === OPEN_BRACE && toOpenBrace && !closers?.length) break;
        closers ??= [];
        this.#context.budget.allocate(16);
        closers.push(code === OPEN_BRACE ? CLOSE_BRACE : code === OPEN_BRACKET ? CLOSE_BRACKET : CLOSE_PARENTHESIS);
      } else if (closers?.length) {
        if (code === closers[closers.length - 1]) closers.pop();
      } else if ((code === SEMICOLON && toSemicolon) || (code === CLOSE_BRACE && toCloseBrace)) break;
    }
    this.#at = Math.min(at, text.length);
    return this.#withoutComments(start, this.#at).trim();
  }

  #withoutComments(start: number, end: number): string {
    if (!this.#comments) return this.#text.slice(start, end);
    const edges = [start, ...this.#comments, end];
    const parts: string[] = [];
    for (let at = 0; at < edges.length; at += 2) parts.push(this.#text.slice(edges[at], edges[at + 1]));
    return parts.join(' ');
  }

  #startsUnquotedUrl(parenthesis: number): boolean {
    if (parenthesis < 3 || (this.#text.charCodeAt(parenthesis - 1) | 32) !== 108) return false;
    UNQUOTED_URL.lastIndex = parenthesis - 3;
    return UNQUOTED_URL.test(this.#text);
  }

  /** The offset of the closing mark. The end of a line ends a string too, though not a URL. */
  #endOfString(from: number, closer: number): number {
    const text = this.#text;
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === closer || (code === NEWLINE && closer !== CLOSE_PARENTHESIS)) break;
      if (code === BACKSLASH) at += text.startsWith('\r\n', at + 1) ? 2 : 1;
    }
    return at;
  }

  #endOfComment(start: number): number {
    const end = this.#text.indexOf('*/', start + 2);
    return end < 0 ? this.#text.length : end + 2;
  }

  #name(): string {
    const start = this.#at;
    let at = start;
    for (let code = this.#codeAt(at); isNameCode(code); code = this.#codeAt(at)) at += code === BACKSLASH ? 2 : 1;
    this.#at = at;
    return this.#text.slice(start, at);
  }

  /** Passes white space and comments, and gives the code of what comes next, or -1 at the end. */
  #skipBlank(): number {
    for (;;) {
      const code = this.#codeAt(this.#at);
      if (code === SLASH && this.#codeAt(this.#at + 1) === STAR) this.#at = this.#endOfComment(this.#at);
      else if (code >= 0 && code <= SPACE) this.#at++;
      else return code;
    }
  }

  #skipHtmlCommentMark(): boolean {
    const length = this.#text.startsWith('<!--', this.#at) ? 4 : this.#text.startsWith('-->', this.#at) ? 3 : 0;
    this.#at += length;
    return length > 0;
  }

  #codeAt(at: number): number {
    return at < this.#text.length ? this.#text.charCodeAt(at) : -1;
  }
}

function isNameCode(code: number): boolean {
  const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
  return isLetter || code === 45 || (code >= 48 && code <= 57) || code === 95 || code === BACKSLASH || code > 127;
}
