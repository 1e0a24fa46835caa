import type { Options } from './options.js';

/** An `svg` element, or a document. Of an HTML document, the first `svg` is drawn. */
export type PageSource = Element | Document;

const installed = new WeakMap<Document, Options>();

export function isPageSource(source: unknown): source is PageSource {
  const type = (source as Node | null | undefined)?.nodeType;
  return type === 1 || type === 9;
}

export function rememberOptions(document: Document, options: Options): void {
  const { fonts, resources, languages, colorScheme, stylesheet, extensions, baseUrl } = options;
  installed.set(document, { fonts, resources, languages, colorScheme, stylesheet, extensions, baseUrl });
}

/** A page is drawn with the fonts and settings that it was measured with, unless the caller gives others. */
export function withPageOptions(source: unknown, options: Options): Options {
  const defaults = isPageSource(source) && installed.get(source.ownerDocument ?? (source as Document));
  if (!defaults) return options;
  return { ...defaults, ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) };
}

/** What the relative URLs of a page are resolved against. */
export function urlOfPage(source: PageSource): URL | null {
  const { URL: address = '' } = source.ownerDocument ?? (source as Document);
  return /^(file|https?):/.test(address) ? new URL(address) : null;
}
