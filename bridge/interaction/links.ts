import { isLink } from '../../dom/element-roles.js';
import type { BridgeContext } from '../bridge-context.js';
import { type Hit, hostOn } from './hit.js';

/** A link that the user has followed. Tulis itself opens nothing. */
export interface Link {
  /** As the document wrote it, so it may be any text, a `javascript:` URL too. */
  readonly href: string;
  /** Resolved against the document's URL; `null` where that is not possible. */
  readonly url: URL | null;
  /** The `target` attribute, such as `_blank`, or empty. */
  readonly target: string;
  /** The `a`, or the `use` that draws it. */
  readonly element: Element | null;
}

/** Acts on the link around a place, if it leads to a view or an animation. Gives any other, for the host. */
export function followLink(context: BridgeContext, hit: Hit): Link | null {
  const anchor = hit.drawn.find(isLink);
  if (!anchor) return null;
  const href = anchor.href ?? '';
  const base = anchor.document.url ?? undefined;
  const url = URL.canParse(href, base) ? new URL(href, base) : null;
  const withoutHash = (address?: URL | null): string | undefined => address?.href.split('#')[0];
  const isLocal = href.startsWith('#') || (url !== null && withoutHash(url) === withoutHash(base));
  const hash = href.indexOf('#');
  if (isLocal && hash >= 0 && anchor.document === context.document && goTo(context, href.slice(hash + 1))) return null;
  const element = hostOn(hit.path.slice(Math.max(0, hit.path.indexOf(anchor))));
  return { href, url, target: anchor.get('target') ?? (anchor.get('xlink:show') === 'new' ? '_blank' : ''), element };
}

function goTo(context: BridgeContext, fragment: string): boolean {
  const element = context.references.byId(context.document, fragment);
  if (fragment.startsWith('svgView(') || element?.is('view') || element === context.document.root) {
    context.viewFragment = fragment;
    return true;
  }
  return element !== undefined && context.isDynamic() && context.getAnimationEngine().activate(element);
}
