// Takes an `svg` of a page as a source, with all that the page does to it: its CSS, its ids and its size.
import type { BridgeContext } from '../bridge/bridge-context.js';
import { TulisError } from '../core/errors.js';
import { DomMirror } from '../dom/dom-mirror.js';
import { SVG_NAMESPACE } from '../dom/namespaces.js';
import type { SourceDocument } from '../dom/source-document.js';
import { hasArea } from '../geometry/rect.js';
import { TreeStyles } from '../svg-dom/cssom/tree-styles.js';
import { isJsdomNode } from '../svg-dom/jsdom/internals.js';
import { documentOf, Session, sessionOpenerOf, type Tree } from '../svg-dom/session.js';
import type { PageSource } from './page-options.js';

/** The `svg` that a source stands for. For an HTML document, that is its first. */
function svgOf(source: PageSource): Element {
  const isDocument = source === documentOf(source);
  const root = isDocument ? (source as Document).documentElement : (source as Element);
  if (!root) throw new TulisError('not-svg', 'This is not an SVG document: it is empty');
  if (isDocument) return (root.localName === 'html' && root.getElementsByTagNameNS(SVG_NAMESPACE, 'svg')[0]) || root;
  if (root.localName === 'svg' && root.namespaceURI === SVG_NAMESPACE) return root;
  throw new TulisError('not-svg', `The element must be an <svg>, not <${root.localName}>`);
}

export function mirrorOf(source: PageSource, url: URL | null): DomMirror {
  const svg = svgOf(source);
  const mirror =
    svg === svg.ownerDocument.documentElement ? DomMirror.of(svg.ownerDocument, url) : DomMirror.around(svg, url);
  if (isJsdomNode(svg)) mirror.document.scriptedStyles = TreeStyles.of(treeOf(svg));
  takeSizeFromPage(mirror.document);
  return mirror;
}

/** An element outside the document has that document's fonts. */
export function treeOf(svg: Element): Tree {
  return svg.isConnected ? (svg.getRootNode() as Tree) : svg.ownerDocument;
}

/** An `svg` of percentage size, or of none, is as large as its page makes it. */
function takeSizeFromPage({ root, top }: SourceDocument): void {
  const svg = root.host as Element;
  if (root === top || !svg.isConnected || !isJsdomNode(svg) || !sessionOpenerOf(svg)) return;
  const page = Session.of(svg.parentNode as Node);
  const size = page.screen.sizeOf(page.current(svg));
  for (const side of ['width', 'height'] as const) {
    root.setAnimatedProperty(side, hasArea(size) ? `${size[side]}px` : undefined, 'transition');
  }
}

/** Has a view of one `svg` follow what is done to the page around it, for which it has no nodes. */
export function followPage(context: BridgeContext): void {
  const { document } = context;
  const { root, top } = document;
  const updates = context.getUpdateManager();
  if (root === top || !updates) return;
  let isOutdated = false;
  const outdate = (): void => {
    isOutdated = true;
    updates.invalidateAll();
  };
  const stopObserving = document.observe((change) => {
    if (change.kind === 'overlay' || change.kind === 'state') return;
    if (change.kind === 'inserted' && change.child.contains(root)) updates.rebuildAll();
    if (change.element === root ? change.kind === 'attribute' : !root.contains(change.element)) outdate();
  });
  const leave = updates.addParticipant({
    beforeUpdate() {
      if (isOutdated) takeSizeFromPage(document);
      isOutdated = false;
    },
  });
  const window = document.host?.defaultView;
  window?.addEventListener('resize', outdate);
  context.onDispose(() => {
    stopObserving();
    leave();
    window?.removeEventListener('resize', outdate);
  });
}
