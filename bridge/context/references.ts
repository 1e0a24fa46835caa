import { quote, type WarningCode } from '../../core/diagnostics.js';
import { messageOf } from '../../core/errors.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import type { SourceDocument } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { BridgeContext } from '../bridge-context.js';
import type { Resource, ResourceKind } from '../resources/document-loader.js';
import { DOCUMENT } from '../resources/resource-kinds.js';
import { placeOfUrl } from './fault-places.js';

/** Follows the URLs in a document, and records each lookup, failed ones too, for whoever is being built. */
export class References {
  readonly #context: BridgeContext;
  readonly #entered = new Set<SourceElement>();
  readonly #watchedStyles = new WeakMap<SourceElement, ComputedStyle>();

  constructor(context: BridgeContext) {
    this.#context = context;
  }

  /** The element that a URL names. Warns when there is none. Only the lookup is recorded: see `watch`. */
  find(from: SourceElement, href: string): SourceElement | undefined {
    const hash = href.indexOf('#');
    const address = hash < 0 ? href : href.slice(0, hash);
    const document =
      address === '' || this.#isOwnAddress(from, address) ? from.document : this.load(from, address, DOCUMENT);
    if (!document) return undefined;
    const element = hash < 0 && address ? document.root : this.byId(document, href.slice(hash + 1));
    if (!element) this.#warn('missing-reference', `There is no element ${quote(href)}`, from, href);
    return element;
  }

  /** The element with an id, which may be percent-encoded. Does not warn. */
  byId(document: SourceDocument, id: string): SourceElement | undefined {
    if (this.#context.dependencies.recording) this.#context.dependencies.dependOn(`#${id}`);
    const element = document.getElementById(id);
    const decoded = element || !id.includes('%') ? id : decodeLeniently(id);
    return decoded === id ? element : this.byId(document, decoded);
  }

  /** Like `find`, and also warns when the element is not an SVG element of one of these names. */
  findOfKind(from: SourceElement, href: string, ...names: string[]): SourceElement | undefined {
    const element = this.find(from, href);
    if (!element || names.some((name) => element.is(name))) return element;
    this.#warn('wrong-reference', `${quote(href)} is not a ${names.join(' or ')}`, from, href);
    return undefined;
  }

  /** Records a dependency on an element's attributes, style and descendants. Gives its style. */
  watch(element: SourceElement): ComputedStyle {
    const style = this.#context.contextOf(element).styles.styleOf(element);
    this.#context.dependencies.dependOn(element);
    if (this.#context.dependencies.recording) this.#watchedStyles.set(element, style);
    return style;
  }

  /** Whether an element's style is no longer the one that its watchers saw. */
  hasWatchedStyleChanged(element: SourceElement): boolean {
    const seen = this.#watchedStyles.get(element);
    return !seen?.equals(this.#context.contextOf(element).styles.styleOf(element));
  }

  /** Runs `build` for a referenced element, unless that is already being built further up: then it warns. */
  enter<T>(element: SourceElement, build: () => T): T | undefined {
    if (this.#entered.has(element)) {
      this.#context.dependencies.preventSharing();
      this.#context.warn(
        'reference-cycle',
        `This ${element.localName} refers to itself; the inner reference is ignored`,
        element,
      );
      return undefined;
    }
    this.#entered.add(element);
    try {
      this.#context.userAgent.budget.check('depth', this.#entered.size * REFERENCE_DEPTH, element);
      return build();
    } finally {
      this.#entered.delete(element);
    }
  }

  /** An outside resource. Gives `undefined` while it is on its way, and with a warning when it has failed. */
  load<T>(
    from: SourceElement,
    href: string,
    kind: ResourceKind<T>,
    base: URL | null = from.document.url,
  ): T | undefined {
    const context = this.#context.contextOf(from);
    const resource = context.loader.request(href, base, kind, context.isImage);
    if (resource.state === 'pending') this.#waitFor(resource);
    if (resource.state === 'failed') {
      const name = quote(href.startsWith('data:') ? `${href.slice(0, 24)}...` : href);
      this.#warn(resource.code, `Cannot load the ${kind.name} ${name}: ${messageOf(resource.error)}`, from, href);
    }
    return resource.value;
  }

  /** A resource that never comes must not hold up a document that has stopped using it. */
  #waitFor(resource: Resource): void {
    const { dependencies } = this.#context;
    resource.isWanted = dependencies.dependOn(resource) ? () => dependencies.hasDependents(resource) : undefined;
  }

  #warn(code: WarningCode, message: string, from: SourceElement, href: string): void {
    const context = this.#context.contextOf(from);
    context.warn(code, message, placeOfUrl(context, from, href));
  }

  #isOwnAddress({ document: { url } }: SourceElement, address: string): boolean {
    return url !== null && URL.canParse(address, url) && new URL(address, url).href === url.href.replace(/#.*/s, '');
  }
}

/** Following a reference takes about as much stack as this many levels of nesting. */
const REFERENCE_DEPTH = 8;

function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
