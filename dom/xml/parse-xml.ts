import type { Budget } from '../../core/budget.js';
import type { Warn } from '../../core/diagnostics.js';
import { type Place, TulisError } from '../../core/errors.js';
import { listBytes, SHORT_VALUE } from '../../core/list-cost.js';
import { AttributeMap } from '../attribute-map.js';
import { attributeKey, SVG_NAMESPACE, XHTML_NAMESPACE, XLINK_NAMESPACE, XML_NAMESPACE } from '../namespaces.js';
import { SourceDocument } from '../source-document.js';
import { SourceElement } from '../source-element.js';
import { SourceRemark, SourceText } from '../source-node.js';
import { decodeText } from './decode-text.js';
import { Doctype } from './doctype.js';
import { FileText } from './places.js';
import { normalized, type XmlHandler, XmlScanner } from './scan-xml.js';
import { type Tag, Vocabulary } from './vocabulary.js';

export interface ParseOptions {
  readonly url: URL | null;
  readonly budget: Budget;
  readonly warn: Warn;
}

type Scope = Readonly<Record<string, string | undefined>>;

/** Markup copied from a web page often lacks these declarations. */
const IMPLIED_SCOPE: Scope = Object.assign(Object.create(null), {
  '': SVG_NAMESPACE,
  xlink: XLINK_NAMESPACE,
  xml: XML_NAMESPACE,
});

/** About what the parts of the tree cost in memory. */
const ELEMENT_BYTES = 280;
const ATTRIBUTE_BYTES = 40;
const LEAF_BYTES = 110;
const DECLARATION_BYTES = 400;
/** Attributes that are never parsed, or that are charged for where they are. Any other may be a list to some reader. */
const NOT_A_LIST = /^(d|points|style|href|src|content|data-.*|.*:.*)$/;

/** Parses XML, with the leniencies that real files need. It must not be compressed. */
export function parseXml(source: string | Uint8Array, options: ParseOptions): SourceDocument {
  const text = typeof source === 'string' ? source.replace(/^\ufeff+/, '') : decodeText(source, options.warn);
  const start = text.search(/\S/);
  if (text[start] !== '<') {
    const isPath = typeof source === 'string' && /\.svgz?$/i.test(text.slice(-5));
    const hint = isPath ? '. A string is markup: give a file as a file: URL' : '';
    const reason = start < 0 ? 'it is empty' : `it does not start with a tag${hint}`;
    throw new TulisError('not-svg', `This is not an SVG document: ${reason}`, { line: 1, column: 1 });
  }
  // The declaration has done its work, and XML would forbid the blank lines that often precede it.
  const declaration = /^\s*<\?xml\s[^>]*\?>/.exec(text)?.[0] ?? '';
  const builder = new TreeBuilder(options);
  options.budget.step(() => {
    const markup = text.includes('\r') ? normalized(text, /\r\n?/g, '\n', options.budget) : text;
    builder.document.markup = new FileText(markup);
    // A character takes one byte or two, and the text stays for as long as a slice of it does.
    options.budget.hold(markup.length);
    builder.scannerOf(markup).scan(declaration.replaceAll('\r\n', '\n').length);
  });
  return builder.document;
}

class TreeBuilder implements XmlHandler {
  readonly document: SourceDocument;
  readonly #budget: Budget;
  readonly #doctype: Doctype;
  readonly #vocabulary: Vocabulary;
  readonly #scopes: Scope[] = [IMPLIED_SCOPE];
  /** The default namespace in each scope, which spares most elements a lookup. */
  readonly #defaults: string[] = [SVG_NAMESPACE];
  #parent: SourceElement | null = null;
  #outermost: SourceElement | undefined;
  #elementCount = 0;

  constructor({ url, budget, warn }: ParseOptions) {
    this.#budget = budget;
    this.document = new SourceDocument(url);
    this.#doctype = new Doctype(budget, warn);
    this.#vocabulary = new Vocabulary(budget);
  }

  scannerOf(text: string, entityPlace?: Place): XmlScanner {
    return new XmlScanner(text, this, this.#vocabulary, this.#budget, entityPlace);
  }

  open(tag: Tag, values: string[], line: number, column: number): void {
    const { name, prefix, localName } = tag;
    const depth = this.#scopes.length;
    const outer = this.#scopes[depth - 1];
    let attributes = new AttributeMap(tag.attributeNames, values);
    let scope = outer;
    // HTML needs no declaration inside a foreignObject, so markup from a page has none.
    if (this.#parent?.is('foreignObject') && name !== 'svg' && scope[''] === SVG_NAMESPACE) {
      scope = Object.assign(Object.create(outer), { '': XHTML_NAMESPACE });
    }
    if (this.#doctype.addDefaults(name, attributes) || tag.usesNamespaces) {
      scope = this.#declare(scope, attributes);
      attributes = withUsualPrefixes(attributes, scope);
    }
    const unprefixed = scope === outer ? this.#defaults[depth - 1] : (scope[''] ?? '');
    const element = new SourceElement(
      this.document,
      prefix ? (scope[prefix] ?? '') : unprefixed,
      localName,
      attributes,
    );
    element.prefix = prefix;
    element.line = line;
    element.column = column;
    const budget = this.#budget;
    if (depth > budget.limits.depth) budget.exceed('depth', element);
    if (++this.#elementCount > budget.limits.elements) budget.check('elements', this.#elementCount, element);
    for (let at = 0; at < attributes.texts.length; at++) {
      const text = attributes.texts[at];
      if (text.length > SHORT_VALUE && !NOT_A_LIST.test(attributes.names[at])) budget.hold(listBytes(text), element);
    }
    budget.hold(ELEMENT_BYTES + ATTRIBUTE_BYTES * values.length, element);
    this.#parent?.insertBefore(element);
    this.#parent = element;
    this.#outermost ??= element;
    this.#scopes.push(scope);
    this.#defaults.push(unprefixed);
  }

  close(): void {
    const element = this.#parent;
    this.#scopes.pop();
    this.#defaults.pop();
    this.#parent = element?.parent ?? null;
    if (element && !element.parent) this.document.root = element;
  }

  text(data: string): void {
    const parent = this.#parent;
    if (!parent || !data) return;
    this.#budget.hold(LEAF_BYTES, parent);
    if (parent.lastChild?.kind === 'text') parent.lastChild.data += data;
    else parent.insertBefore(new SourceText(this.document, data));
  }

  remark(data: string, target?: string): void {
    const remark = new SourceRemark(this.document, data, target);
    this.#budget.hold(LEAF_BYTES, this.#parent ?? undefined);
    if (this.#parent) this.#parent.insertBefore(remark);
    else this.document.prolog.push(remark);
  }

  doctype(text: string, place: Place): void {
    this.#doctype.read(text, place);
  }

  entity(name: string, place: Place): { text: string; isMarkup: boolean } | undefined {
    return this.#doctype.resolve(name, place);
  }

  include(markup: string, place: Place): void {
    this.scannerOf(markup, place).scan(0);
  }

  fail(message: string, place: Place): never {
    const root = this.#outermost;
    // HTML is rarely well-formed, and what it is says more than where it first breaks.
    if (root?.localName.toLowerCase() === 'html') {
      throw new TulisError('not-svg', 'This is not an SVG document: its root element is <html>', root);
    }
    throw new TulisError('malformed-xml', message, place);
  }

  #declare(outer: Scope, { names, texts }: AttributeMap): Scope {
    let scope: Record<string, string | undefined> = outer;
    for (const [at, name] of names.entries()) {
      if (name !== 'xmlns' && !name.startsWith('xmlns:')) continue;
      const prefix = name.slice(6);
      if (outer[prefix] === texts[at]) continue;
      this.#budget.hold(DECLARATION_BYTES);
      if (scope === outer) scope = Object.create(outer);
      // The constants compare by pointer, where a slice of the source compares by character.
      scope[prefix] = KNOWN_NAMESPACES.find((known) => known === texts[at]) ?? texts[at];
    }
    return scope;
  }
}

const KNOWN_NAMESPACES = [SVG_NAMESPACE, XHTML_NAMESPACE, XLINK_NAMESPACE];

/** Stores attributes under their `attributeKey`. */
function withUsualPrefixes(attributes: AttributeMap, scope: Scope): AttributeMap {
  const keyOf = (name: string): string => {
    const colon = name.startsWith('xlink:') ? -1 : name.indexOf(':');
    return colon < 0 ? name : attributeKey(scope[name.slice(0, colon)] ?? null, name);
  };
  if (attributes.names.every((name) => keyOf(name) === name)) return attributes;
  const renamed = new Map(attributes.names.map((name, at) => [keyOf(name), attributes.texts[at]]));
  return new AttributeMap([...renamed.keys()], [...renamed.values()]);
}
