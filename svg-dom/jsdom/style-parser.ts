import { getOrCreate } from '../../core/collections.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { XHTML_NAMESPACE } from '../../dom/namespaces.js';
import { type InnerNode, innerOf } from './internals.js';

/**
 * Keeps jsdom from parsing an element's `style` attribute, by telling it that it is writing that attribute itself. Its
 * parser is slow, and throws on some valid values. The newest versions parse only for their own `style` object.
 */
export function leaveStyleUnparsed(inner: InnerNode): void {
  Reflect.set(inner, '_settingCssText', true);
}

export function isStyleUnparsed(element: Element): boolean {
  return Reflect.get(innerOf(element), '_settingCssText') === true;
}

const scratches = new WeakMap<DomWindow, CSSStyleDeclaration>();

/** A declaration of jsdom's own, which knows many properties that draw nothing. */
export function jsdomDeclaration(window: DomWindow): CSSStyleDeclaration {
  return getOrCreate(scratches, window, () => {
    const sheet = new window.CSSStyleSheet();
    sheet.insertRule('a {}', 0);
    const { style } = sheet.cssRules[0] as CSSStyleRule;
    // The rules of older versions have a plain object that checks nothing.
    return 'color' in style ? style : window.document.createElementNS(XHTML_NAMESPACE, 'div').style;
  });
}

/** What jsdom gives for the property `wanted` once `name` is set. It is empty if jsdom refuses that. */
export function readByJsdom(window: DomWindow, name: string, value: string, wanted: string = name): string {
  const style = jsdomDeclaration(window);
  if (!(name in style)) return '';
  try {
    style.cssText = '';
    style.setProperty(name, value);
    return style.getPropertyValue(wanted);
  } catch {
    return '';
  }
}
