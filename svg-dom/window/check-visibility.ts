import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import { toDictionary } from '../idl/convert.js';
import type { Realm } from '../idl/realm.js';
import { Session } from '../session.js';

const WITHOUT_BOX = /^(title|desc|metadata|style|script|view|mpath|set|animate\w*)$/;

/** Whether `holds` is true of the style of the element and of each one around it, through shadow roots too. */
function throughout(element: Element, holds: (style: { display: string; opacity: number }) => boolean): boolean {
  const session = Session.of(element);
  for (let at: SourceElement | null = session.current(element); at; at = at.parent) {
    const hasNoBox = at.namespaceURI === SVG_NAMESPACE && WITHOUT_BOX.test(at.localName);
    if (hasNoBox || !holds(session.context.styles.styleOf(at))) return false;
  }
  const tree = element.getRootNode();
  return 'host' in tree ? throughout((tree as ShadowRoot).host, holds) : true;
}

/** https://drafts.csswg.org/cssom-view/#dom-element-checkvisibility */
export function defineCheckVisibility(realm: Realm): void {
  const { Element } = realm.window;
  if ('checkVisibility' in (Element.prototype as object)) return;
  const members: ThisType<Element> & object = {
    checkVisibility(options: unknown = {}): boolean {
      const { checkOpacity, opacityProperty, checkVisibilityCSS, visibilityProperty } = toDictionary(options);
      if (!this.isConnected) return false;
      const session = Session.of(this);
      const own = session.context.styles.styleOf(session.current(this));
      if (own.display === 'contents') return false;
      if ((checkVisibilityCSS || visibilityProperty) && own.visibility !== 'visible') return false;
      const heedsOpacity = checkOpacity || opacityProperty;
      return throughout(this, ({ display, opacity }) => display !== 'none' && !(heedsOpacity && opacity === 0));
    },
  };
  realm.addMembers(Element.prototype, members, (self) => self instanceof Element);
}
