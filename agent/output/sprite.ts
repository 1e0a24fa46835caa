import type { BridgeContext } from '../../bridge/bridge-context.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { SourceElement } from '../../dom/source-element.js';

const VIEWPORT_ATTRIBUTES = ['viewBox', 'width', 'height', 'preserveAspectRatio'];
/** A sprite sheet hides itself in one of these ways, so that a page can include it. */
const UNHIDDEN = { display: 'inline', visibility: 'visible', width: 'auto', height: 'auto' };

const uses = new WeakMap<BridgeContext, SourceElement>();

/** Makes the document a picture of one `symbol`, with that one's size. A W3C document sees nothing of it. */
export function showSymbol(context: BridgeContext, symbol: SourceElement, id: string): void {
  const { document } = context;
  const { root } = document;
  for (const name of VIEWPORT_ATTRIBUTES) root.setAttribute(name, symbol.get(name));
  for (const [name, value] of Object.entries(UNHIDDEN)) root.setAnimatedProperty(name, value, 'transition');
  const use = new SourceElement(document, SVG_NAMESPACE, 'use');
  // In a view every element has a W3C one, which here stays outside the document.
  use.host = document.host?.createElementNS(SVG_NAMESPACE, 'use') ?? null;
  use.setAttribute('href', `#${encodeURIComponent(id)}`);
  // The symbol's own view box is applied where it is used, so that must fill the root's.
  const [x, y] = (symbol.get('viewBox') ?? '').trim().split(/[\s,]+/);
  if (y !== undefined) for (const [name, value] of Object.entries({ x, y })) use.setAttribute(name, value);
  for (const name of ['width', 'height']) use.setAttribute(name, '100%');
  root.insertBefore(use);
  uses.set(context, use);
  context.restyle();
}

/** The `use` that `showSymbol` added. */
export function useOfSymbol(context: BridgeContext): SourceElement | undefined {
  return uses.get(context);
}
