import { Budget } from '../../core/budget.js';
import { TulisError } from '../../core/errors.js';
import { SVG_NAMESPACE, XLINK_NAMESPACE } from '../../dom/namespaces.js';
import { SourceElement } from '../../dom/source-element.js';
import { parseXml } from '../../dom/xml/parse-xml.js';
import { IDENTITY } from '../../geometry/matrix.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { isGraphicsNodeBridge } from '../bridge.js';
import { ElementInstance } from '../build/element-instance.js';
import type { ElementReader } from '../build/element-reader.js';
import { AbstractGroupBridge } from '../elements/abstract-bridges.js';
import { cloneInto } from '../shadow/clone.js';
import { ShadowDocument } from '../shadow/shadow-document.js';

/** SVG elements as text, which `markup` has made safe. */
export class Markup {
  readonly #text: string;

  /** @internal */
  constructor(text: string) {
    this.#text = text;
  }

  toString(): string {
    return this.#text;
  }
}

function escaped(value: unknown): string {
  if (Array.isArray(value)) return value.map(escaped).join('');
  if (value instanceof Markup) return String(value);
  return String(value ?? '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * Writes markup in which each value stays text, unless it is markup of this kind or a list of that.
 *
 * @example markup`<text y="${y}">${reader.get('label')}</text>`
 */
export function markup(parts: TemplateStringsArray, ...values: unknown[]): Markup {
  return new Markup(parts.reduce((text, part, index) => text + escaped(values[index - 1]) + part));
}

/** A `g` around the markup. It has ids of its own, and the style sheets and fonts of the element's document. */
function parseContent({ context, element }: ElementReader, text: string): SourceElement {
  const { budget } = context.userAgent;
  let template: SourceElement;
  try {
    const source = `<g xmlns="${SVG_NAMESPACE}" xmlns:xlink="${XLINK_NAMESPACE}">${text}</g>`;
    // The parsed tree is dropped at once, so only its clone counts against the job.
    template = parseXml(source, { url: null, budget: new Budget(budget.limits), warn() {} }).root;
  } catch (cause) {
    if (!(cause instanceof TulisError) || cause.code !== 'malformed-xml') throw cause;
    throw new Error(`Its markup is not well-formed: ${cause.message}`, { cause });
  }
  const root = new SourceElement(new ShadowDocument(element, element), SVG_NAMESPACE, 'g');
  const { line, column } = element;
  cloneInto(root, template, budget, 1).walk((made) => Object.assign(made, { line, column }));
  return root;
}

/**
 * Builds markup into a node, in the user space and with the inherited style of an instance.
 *
 * @example node.setChildren([buildMarkup(instance, markup`<circle r="${radius}"/>`)]);
 */
export function buildMarkup(instance: ElementInstance, content: Markup | string): GraphicsNode {
  const { context, viewport, scope } = instance;
  const root = parseContent(instance, String(content));
  const bridge = context.getBridge(root);
  if (!isGraphicsNodeBridge(bridge)) return new CompositeGraphicsNode();
  const style = context.styles.styleUnder(instance.style, root);
  const part = new ElementInstance(context, root, bridge, style, viewport, instance, { ...scope, detached: true });
  part.placement = IDENTITY;
  const { lateReads, instances } = context.getGVTBuilder();
  lateReads.apart(instance, () => instances.create(part));
  return part.node ?? new CompositeGraphicsNode();
}

/**
 * Builds a line of text into a node, in the font and paint of an instance. `attributes` are those of a `text` element.
 *
 * @example const { width } = buildText(instance, label, { y: 12, 'font-weight': 'bold' }).geometryBounds;
 */
export function buildText(
  instance: ElementInstance,
  text: string,
  attributes: Readonly<Record<string, string | number>> = {},
): GraphicsNode {
  const written = Object.entries(attributes).map(([name, value]) => {
    if (!/^[a-z][\w:-]*$/i.test(name)) throw new TulisError('bad-option', `"${name}" is not the name of an attribute`);
    return markup` ${name}="${value}"`;
  });
  return buildMarkup(instance, markup`<text${written}>${text}</text>`);
}

const drawn = new WeakMap<ElementInstance, { key: string; children: readonly SourceElement[] }>();

/** A bridge that has only to say, in SVG, what its element looks like. */
export abstract class AbstractMarkupBridge extends AbstractGroupBridge {
  /** Runs again after each edit or animation step. The nodes are kept while the markup stays the same. */
  abstract createMarkup(instance: ElementInstance): Markup | string;

  selectChildren(instance: ElementInstance): readonly SourceElement[] {
    const text = String(this.createMarkup(instance));
    // Selectors may reach the content through these.
    const key = `${instance.get('id')} ${instance.get('class')} ${text}`;
    let content = drawn.get(instance);
    if (content?.key !== key) content = { key, children: parseContent(instance, text).children };
    drawn.set(instance, content);
    return content.children;
  }
}
