import type { Budget } from '../../core/budget.js';
import { quote } from '../../core/diagnostics.js';
import type { Place } from '../../core/errors.js';
import type { Tag, Vocabulary } from './vocabulary.js';

export interface XmlHandler {
  /** `values` are those of `tag.attributeNames`. */
  open(tag: Tag, values: string[], line: number, column: number): void;
  close(): void;
  text(data: string): void;
  remark(data: string, target?: string): void;
  doctype(text: string, place: Place): void;
  /** What an entity stands for, or `undefined` where it is unknown. */
  entity(name: string, place: Place): { text: string; isMarkup: boolean } | undefined;
  /** Parses the markup of an entity. */
  include(markup: string, place: Place): void;
  fail(message: string, place: Place): never;
}

/** https://www.w3.org/TR/xml/#charsets */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it looks for
const FORBIDDEN = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/;
const DOCTYPE_PART = /<!--|<\?|["'[\]>]/g;
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

const TAB = 9;
const NEWLINE = 10;
const SPACE = 32;
const BANG = 33;
const QUOTE = 34;
const APOSTROPHE = 39;
const SLASH = 47;
const LESS = 60;
const EQUALS = 61;
const GREATER = 62;
const QUESTION = 63;

const REMEMBERED_LISTS = 16;

/**
 * Checks that text is well-formed XML, and reports its parts. Values and text are passed over with `indexOf`, so long
 * ones cost next to nothing. Its lines must end in line feeds.
 */
export class XmlScanner {
  readonly #text: string;
  readonly #handler: XmlHandler;
  readonly #vocabulary: Vocabulary;
  readonly #budget: Budget;
  /** For the markup of an entity, where that is used. */
  readonly #entityPlace: Place | undefined;
  readonly #open: Tag[] = [];
  readonly #values: string[] = [];
  #lastTag: Tag | undefined;
  #sawRoot = false;
  #sawDoctype = false;
  #line = 1;
  #lineStart = 0;
  #lineEnd: number;
  // Where these characters come next. No value or text that ends before them needs another look.
  #ampersand = -1;
  #tab = -1;
  #newline = -1;

  constructor(text: string, handler: XmlHandler, vocabulary: Vocabulary, budget: Budget, entityPlace?: Place) {
    this.#text = text;
    this.#handler = handler;
    this.#vocabulary = vocabulary;
    this.#budget = budget;
    this.#entityPlace = entityPlace;
    this.#lineEnd = this.#find('\n', 0);
  }

  scan(from: number): void {
    const text = this.#text;
    const forbidden = text.search(FORBIDDEN);
    const end = forbidden < 0 ? text.length : forbidden;
    for (let at = from, less = this.#find('<', from); at < end; ) {
      if (less > at) this.#characters(at, less);
      if (less >= end) break;
      const start = less;
      less = this.#find('<', start + 1);
      const kind = this.#codeAt(start + 1);
      if (kind === SLASH) at = this.#endTag(start);
      else if (kind === BANG) at = this.#declaration(start);
      else if (kind === QUESTION) at = this.#instruction(start);
      else at = this.#startTag(start, less);
      if (less < at) less = this.#find('<', at);
    }
    if (forbidden >= 0) this.#fail('it has a control character', forbidden);
    const unclosed = this.#open.at(-1);
    if (unclosed) this.#fail(`${quote(unclosed.name)} is not closed`, text.length);
    if (!this.#sawRoot && !this.#entityPlace) this.#fail('it has no root element', text.length);
  }

  get #isOutside(): boolean {
    return this.#open.length === 0 && !this.#entityPlace;
  }

  #startTag(start: number, nextLess: number): number {
    const text = this.#text;
    let tag = this.#lastTag?.next;
    let at = start + 1;
    if (tag !== undefined && this.#isNameAt(at, tag.name)) at += tag.name.length;
    else {
      at = this.#endOfName(at);
      tag = this.#vocabulary.tag(text.slice(start + 1, at)) ?? this.#fail('a tag has no valid name', at);
      if (this.#lastTag) this.#lastTag.next = tag;
    }
    this.#lastTag = tag;
    if (this.#sawRoot && this.#isOutside) this.#fail('there is a second root element', start);
    this.#sawRoot = true;
    this.#countLines(start);
    const line = this.#entityPlace?.line ?? this.#line;
    const column = this.#entityPlace?.column ?? start - this.#lineStart + 1;

    const guesses = tag.attributeNames;
    const values = this.#values;
    let names: string[] | undefined;
    let count = 0;
    for (; ; count++) {
      const spaceStart = at;
      at = this.#skipSpace(at);
      const code = this.#codeAt(at);
      if (code === GREATER || code === SLASH) break;
      if (at === spaceStart) this.#fail('a space or ">" is expected', at);
      if (names === undefined && count < guesses.length && this.#isNameAt(at, guesses[count])) {
        at += guesses[count].length;
      } else {
        const end = this.#endOfName(at);
        names ??= guesses.slice(0, count);
        names.push(this.#vocabulary.name(text.slice(at, end)) ?? this.#fail('an attribute has no valid name', end));
        at = end;
        this.#budget.hold(8);
      }
      at = this.#skipSpace(at);
      if (this.#codeAt(at) !== EQUALS) this.#fail('an attribute has no value', at);
      at = this.#skipSpace(at + 1);
      const mark = this.#codeAt(at);
      if (mark !== QUOTE && mark !== APOSTROPHE) this.#fail('the value of an attribute has no quotes', at);
      const end = this.#find(mark === QUOTE ? '"' : "'", at + 1);
      if (end >= nextLess) this.#fail('the value of an attribute is not closed, or has a "<"', nextLess);
      values[count] = this.#value(at + 1, end);
      at = end + 1;
    }
    const isEmpty = text.charCodeAt(at) === SLASH;
    if (isEmpty && this.#codeAt(++at) !== GREATER) this.#fail('">" is expected after "/"', at);
    if (names || count < guesses.length) this.#learn(tag, names ?? guesses.slice(0, count), at);
    this.#handler.open(tag, values.slice(0, count), line, column);
    if (isEmpty) this.#handler.close();
    else this.#open.push(tag);
    return at + 1;
  }

  #learn(tag: Tag, names: readonly string[], at: number): void {
    const { earlierNames } = tag;
    const known = earlierNames.find((old) => old.length === names.length && old.every((name, i) => name === names[i]));
    const repeats = known
      ? false
      : names.length > 16
        ? new Set(names).size < names.length
        : names.some((name, i) => names.indexOf(name) < i);
    if (repeats) this.#fail(`${quote(tag.name)} has a duplicate attribute`, at);
    tag.attributeNames = known ?? names.slice();
    if (!known && earlierNames.push(tag.attributeNames) > REMEMBERED_LISTS) earlierNames.shift();
    tag.usesNamespaces = names.some((name) => name === 'xmlns' || name.includes(':'));
  }

  #endTag(start: number): number {
    const tag = this.#open.pop();
    const matches = tag !== undefined && this.#isNameAt(start + 2, tag.name);
    const at = this.#skipSpace(matches ? start + 2 + tag.name.length : this.#endOfName(start + 2));
    if (this.#codeAt(at) !== GREATER) this.#fail('">" is expected in a close tag', at);
    if (!matches) this.#fail(`unexpected close tag${tag ? `, while ${quote(tag.name)} is open` : ''}`, at);
    this.#handler.close();
    return at + 1;
  }

  /** https://www.w3.org/TR/xml/#AVNormalize */
  #value(start: number, end: number): string {
    if (this.#ampersand < start) this.#ampersand = this.#find('&', start);
    if (this.#newline < start) this.#newline = this.#find('\n', start);
    if (this.#tab < start) this.#tab = this.#find('\t', start);
    let value = this.#text.slice(start, end);
    if (this.#newline < end || this.#tab < end) value = normalized(value, /[\t\n]/g, ' ', this.#budget);
    return this.#ampersand < end ? this.#expand(value, start, false) : value;
  }

  #characters(start: number, end: number): void {
    const data = this.#text.slice(start, end);
    if (this.#isOutside) {
      const stray = data.search(/[^ \t\n]/);
      if (stray >= 0) this.#fail('there is text outside the root element', start + stray);
      return;
    }
    if (data.length > 2 && data.includes(']]>')) this.#fail('text has a "]]>"', start + data.indexOf(']]>'));
    if (this.#ampersand < start) this.#ampersand = this.#find('&', start);
    this.#handler.text(this.#ampersand < end ? this.#expand(data, start, true) : data);
  }

  /** Replaces references. In content, all up to the last entity that has markup goes straight to the handler. */
  #expand(written: string, start: number, isContent: boolean): string {
    let parts: string[] = [];
    let copied = 0;
    for (let at = written.indexOf('&'); at >= 0; at = written.indexOf('&', copied)) {
      const end = written.indexOf(';', at);
      if (end < 0) this.#fail('an entity has no ";": write "&" as "&amp;"', start + at);
      const name = written.slice(at + 1, end);
      this.#budget.hold(32);
      parts.push(written.slice(copied, at));
      copied = end + 1;
      const simple = name[0] === '#' ? characterOf(name) : PREDEFINED.get(name);
      if (simple !== undefined) {
        parts.push(simple);
        continue;
      }
      const place = this.#placeAt(start + at);
      const entity = this.#vocabulary.name(name) && this.#handler.entity(name, place);
      if (!entity) this.#fail(`the entity ${quote(name)} is not defined`, start + at);
      if (entity.isMarkup && isContent) {
        this.#handler.text(parts.join(''));
        parts = [];
        this.#handler.include(entity.text, place);
      } else parts.push(entity.text);
    }
    parts.push(written.slice(copied));
    return parts.join('');
  }

  #declaration(start: number): number {
    const text = this.#text;
    if (text.startsWith('<!--', start)) {
      const end = this.#find('--', start + 4);
      if (this.#codeAt(end + 2) !== GREATER) this.#fail('a comment is not closed, or has a "--"', end + 2);
      this.#handler.remark(text.slice(start + 4, end));
      return end + 3;
    }
    if (text.startsWith('<![CDATA[', start)) {
      if (this.#isOutside) this.#fail('there is text outside the root element', start);
      const end = this.#after(']]>', start, 'a CDATA section');
      this.#handler.text(text.slice(start + 9, end - 3));
      return end;
    }
    if (!text.startsWith('<!DOCTYPE', start)) this.#fail('"<!" starts no comment, CDATA or DOCTYPE', start + 2);
    if (this.#sawRoot || this.#sawDoctype || this.#entityPlace) this.#fail('a DOCTYPE is out of place', start);
    this.#sawDoctype = true;
    const end = this.#endOfDoctype(start);
    this.#handler.doctype(text.slice(start, end), this.#placeAt(end - 1));
    return end;
  }

  #endOfDoctype(start: number): number {
    for (let at = start + 2, inSubset = false; ; ) {
      this.#budget.tick();
      DOCTYPE_PART.lastIndex = at;
      const [part] = DOCTYPE_PART.exec(this.#text) ?? this.#fail('the DOCTYPE is not closed', this.#text.length);
      at = DOCTYPE_PART.lastIndex;
      if (part === '[' || part === ']') inSubset = part === '[';
      else if (part !== '>') at = this.#after(part === '<!--' ? '-->' : part === '<?' ? '?>' : part, at, 'the DOCTYPE');
      else if (!inSubset) return at;
    }
  }

  #instruction(start: number): number {
    const end = this.#after('?>', start + 2, 'a processing instruction');
    const body = this.#text.slice(start + 2, end - 2);
    const [written] = body.split(/[ \t\n]/, 1);
    const target = this.#vocabulary.name(written) ?? this.#fail('a processing instruction has no valid name', start);
    if (target.toLowerCase() === 'xml') this.#fail('an XML declaration must be at the start of the document', start);
    this.#handler.remark(body.slice(target.length).trimStart(), target);
    return end;
  }

  /** The offset after the next `closer`. */
  #after(closer: string, from: number, what: string): number {
    const at = this.#find(closer, from);
    return at < this.#text.length ? at + closer.length : this.#fail(`${what} is not closed`, at);
  }

  #find(sought: string, from: number): number {
    const at = this.#text.indexOf(sought, from);
    return at < 0 ? this.#text.length : at;
  }

  /** Gives -1 past the end, where `charCodeAt` would undo the optimised code. */
  #codeAt(at: number): number {
    return at < this.#text.length ? this.#text.charCodeAt(at) : -1;
  }

  #skipSpace(from: number): number {
    let at = from;
    for (let code = this.#codeAt(at); code === SPACE || code === NEWLINE || code === TAB; ) code = this.#codeAt(++at);
    return at;
  }

  #isNameAt(at: number, name: string): boolean {
    if (!endsName(this.#codeAt(at + name.length)) || at + name.length > this.#text.length) return false;
    for (let i = 0; i < name.length; i++) if (this.#text.charCodeAt(at + i) !== name.charCodeAt(i)) return false;
    return true;
  }

  #endOfName(from: number): number {
    let at = from;
    while (!endsName(this.#codeAt(at))) at++;
    return at;
  }

  #countLines(upTo: number): void {
    while (this.#lineEnd < upTo) {
      this.#line++;
      this.#lineStart = this.#lineEnd + 1;
      this.#lineEnd = this.#find('\n', this.#lineStart);
    }
  }

  #placeAt(offset: number): Place {
    this.#countLines(offset);
    return this.#entityPlace ?? { line: this.#line, column: Math.max(1, offset - this.#lineStart + 1) };
  }

  #fail(reason: string, at: number): never {
    const { length } = this.#text;
    const kind = at >= length && !this.#entityPlace ? 'The document is cut off' : 'Malformed XML';
    return this.#handler.fail(`${kind}: ${reason}`, this.#placeAt(Math.min(at, length - 1)));
  }
}

const PIECE_LENGTH = 2 ** 16;

/** Replaces white space in pieces, since one call with millions of matches could be neither stopped nor afforded. */
export function normalized(text: string, pattern: RegExp, replacement: string, budget: Budget): string {
  if (text.length <= PIECE_LENGTH) return text.replace(pattern, replacement);
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + PIECE_LENGTH + Number(text.startsWith('\r\n', start + PIECE_LENGTH - 1));
    pieces.push(text.slice(start, end).split(pattern).join(replacement));
    budget.hold(PIECE_LENGTH);
    budget.checkpoint();
  }
  return pieces.join('');
}

function endsName(code: number): boolean {
  return code <= SPACE || code === SLASH || (code >= LESS && code <= GREATER);
}

/** What a reference such as `#x41` stands for. https://www.w3.org/TR/xml/#NT-CharRef */
export function characterOf(name: string): string | undefined {
  const code = /^#(\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : 0;
  const character = code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? '\0' : String.fromCodePoint(code);
  return FORBIDDEN.test(character) ? undefined : character;
}
