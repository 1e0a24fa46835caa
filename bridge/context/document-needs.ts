import { DomMirror } from '../../dom/dom-mirror.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { BridgeContext } from '../bridge-context.js';

const DYNAMIC_ELEMENTS = new Set([
  'script',
  'animate',
  'animateColor',
  'animateMotion',
  'animateTransform',
  'set',
  'discard',
]);
const STATES = [':hover', ':active', ':focus', ':focus-within'];

/** The context itself, or one for another document. */
export function contextToAsk(context: BridgeContext, document: Document | undefined): BridgeContext {
  context.mirror?.flush();
  if (!document || document === context.document.host) return context;
  return context.createSubBridgeContext(DomMirror.of(document, null).document);
}

function someElement(context: BridgeContext, test: (element: SourceElement) => boolean): boolean {
  let found = false;
  context.document.root.walk((element) => {
    found ||= test(element);
  });
  return found;
}

/** Whether the document can change by itself: by script, by animation, or by a style that follows the pointer. */
export function changesByItself(context: BridgeContext): boolean {
  const { atRules, features } = context.styles.rules;
  if (atRules.some(({ name }) => name === 'keyframes') || STATES.some((state) => features.inputs.has(state)))
    return true;
  return someElement(
    context,
    (element) =>
      (element.namespaceURI === SVG_NAMESPACE && DYNAMIC_ELEMENTS.has(element.localName)) ||
      [...element.attributes.keys()].some((name) => /^on[a-z]+$/.test(name)) ||
      context.extensions.some((extension) => extension.isDynamicElement?.(element)),
  );
}

/** Whether the document has links, tooltips, cursors or anything that takes focus. */
export function reactsToInput(context: BridgeContext): boolean {
  return someElement(
    context,
    (element) =>
      element.is('a') ||
      (element.is('title') && element.parent !== context.document.root) ||
      element.attributes.has('tabindex') ||
      context.styles.styleOf(element).cursor !== 'auto',
  );
}
