import { SaxesParser } from 'saxes';
import type { Budget } from '../../core/budget.js';
import type { Warn } from '../../core/diagnostics.js';
import { type Place, TulisError } from '../../core/errors.js';
import { attributeKey, SVG_NAMESPACE, XHTML_NAMESPACE, XLINK_NAMESPACE, XML_NAMESPACE } from '../namespaces.js';
import { SourceDocument } from '../source-document.js';
import { SourceElement } from '../source-element.js';
import { SourceRemark, SourceText } from '../source-node.js';
import { decodeText } from './decode-text.js';
import { Doctype } from './doctype.js';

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

/** Brackets the markup of an entity inside text. XML allows this character nowhere. */
const MARKUP_FENCE = '\uffff';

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
  const builder = new TreeBuilder(options);
  // The declaration has done its work, and XML would forbid the blank lines that often precede it.
  const markup = text.replace(/^\s*<\?xml\s[^>]*\?>/, (declaration) => declaration.replace(/\S/g, ' '));
  options.budget.step(() => builder.parse(markup));
  return builder.document;
}

class TreeBuilder {
  readonly document: SourceDocument;
  readonly #options: ParseOptions;
  readonly #doctype: Doctype;
  readonly #scopes: Scope[] = [IMPLIED_SCOPE];
  #parent: SourceElement | null = null;
  #outermost: SourceElement | undefined;
  #elementCount = 0;

  constructor(options: ParseOptions) {
    this.#options = options;
    this.document = new SourceDocument(options.url);
    this.#doctype = new Doctype(options.budget, options.warn);
  }

  /** Parses the document, or the markup of an entity that is used at `entityPlace`. */
  parse(text: string, entityPlace?: Place): void {
    const parser = createParser(entityPlace !== undefined);
    const here = (): Place => entityPlace ?? { line: parser.line, column: Math.max(1, parser.column) };
    let line = 0;
    let column = 0;
    let ended = false;
    parser.ENTITIES = new Proxy(parser.ENTITIES, {
      get: (predefined, name: string) => {
        const entity = predefined[name] ? undefined : this.#doctype.resolve(name, here());
        return entity?.isMarkup ? MARKUP_FENCE + entity.text + MARKUP_FENCE : (entity?.text ?? predefined[name]);
      },
    });
    parser.on('error', ({ message }) => {
      const root = this.#outermost;
      // HTML is rarely well-formed, and what it is says more than where it first breaks.
      if (root?.localName.toLowerCase() === 'html') {
        throw new TulisError('not-svg', 'This is not an SVG document: its root element is <html>', root);
      }
      const reason = message.replace(/^\d+:\d+: /, '').replace(/\.$/, '');
      throw new TulisError(
        'malformed-xml',
        `${ended ? 'The document is cut off' : 'Malformed XML'}: ${reason}`,
        here(),
      );
    });
    parser.on('doctype', (doctype) => this.#doctype.read(doctype, here()));
    parser.on('opentagstart', ({ name }) => {
      line = entityPlace?.line ?? parser.line;
      column = entityPlace?.column ?? parser.column - name.length - 1;
      // A line end after the name has already been counted.
      if (!entityPlace && parser.column === 0) [line, column] = [line - 1, 1];
    });
    parser.on('opentag', ({ name, attributes }) =>
      this.#open(name, attributes as Record<string, string>, line, column),
    );
    parser.on('closetag', () => this.#close());
    parser.on('cdata', (data) => this.#addText(data));
    parser.on('text', (data) => {
      if (!data.includes(MARKUP_FENCE)) return this.#addText(data);
      for (const [index, part] of data.split(MARKUP_FENCE).entries()) {
        if (index % 2 === 0) this.#addText(part);
        else this.parse(part, here());
      }
    });
    parser.on('comment', (data) => this.#addRemark(new SourceRemark(this.document, data)));
    parser.on('processinginstruction', ({ target, body }) =>
      this.#addRemark(new SourceRemark(this.document, body, target)),
    );
    parser.write(text);
    ended = true;
    parser.close();
  }

  #open(name: string, attributes: Record<string, string>, line: number, column: number): void {
    this.#doctype.addDefaults(name, attributes);
    let scope = this.#scopes[this.#scopes.length - 1];
    // HTML needs no declaration inside a foreignObject, so markup from a page has none.
    if (name !== 'svg' && scope[''] === SVG_NAMESPACE && this.#parent?.is('foreignObject')) {
      scope = declare(scope, '', XHTML_NAMESPACE);
    }
    const keys = Object.keys(attributes);
    for (const key of keys) {
      if (key === 'xmlns' || key.startsWith('xmlns:')) scope = declare(scope, key.slice(6), attributes[key]);
    }
    const colon = name.indexOf(':');
    const prefix = colon < 0 ? '' : name.slice(0, colon);
    const element = new SourceElement(this.document, scope[prefix] ?? '', name.slice(colon + 1));
    element.prefix = prefix;
    element.line = line;
    element.column = column;
    for (const key of keys) {
      const split = key.indexOf(':');
      element.attributes.set(split < 0 ? key : attributeKey(scope[key.slice(0, split)] ?? null, key), attributes[key]);
    }
    this.#options.budget.check('depth', this.#scopes.length, element);
    this.#options.budget.check('elements', ++this.#elementCount, element);
    this.#options.budget.tick();
    this.#parent?.insertBefore(element);
    this.#parent = element;
    this.#outermost ??= element;
    this.#scopes.push(scope);
  }

  #close(): void {
    const element = this.#parent;
    this.#scopes.pop();
    this.#parent = element?.parent ?? null;
    if (element && !element.parent) this.document.root = element;
  }

  #addText(data: string): void {
    const last = this.#parent?.lastChild;
    if (last?.kind === 'text') last.data += data;
    else if (data) this.#parent?.insertBefore(new SourceText(this.document, data));
  }

  #addRemark(remark: SourceRemark): void {
    if (this.#parent) this.#parent.insertBefore(remark);
    else this.document.prolog.push(remark);
  }
}

const HANDLERS = ['error', 'doctype', 'openTagStart', 'openTag', 'closeTag', 'cdata', 'text', 'comment', 'pi'];

/**
 * saxes adds each handler under a computed name, and this many of those make V8 keep the parser's fields in a hash
 * table. Declaring them first makes parsing three to nine times as fast.
 */
function createParser(fragment: boolean): SaxesParser {
  const parser = new SaxesParser({ fragment });
  for (const name of HANDLERS) Object.defineProperty(parser, `${name}Handler`, { writable: true });
  return parser;
}

const KNOWN_NAMESPACES = [SVG_NAMESPACE, XHTML_NAMESPACE, XLINK_NAMESPACE];

function declare(scope: Scope, prefix: string, namespace: string): Scope {
  // The constants compare by pointer, where a slice of the source compares by character.
  const shared = KNOWN_NAMESPACES.find((known) => known === namespace) ?? namespace;
  return Object.assign(Object.create(scope), { [prefix]: shared });
}
