import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ElementReader } from '../build/element-reader.js';
import { passesConditions } from '../elements/conditions.js';

const CONTAINERS = /^(svg|g|defs|symbol|a|switch|marker|mask|pattern|clipPath|(linear|radial)Gradient)$/;

/**
 * Whether a paint server or template can be used, with a warning where not. Browsers ignore one inside an element that
 * holds no graphics or that fails its conditions; `display: none` is no obstacle.
 */
export function isInRenderingTree(resource: SourceElement, user: ElementReader): boolean {
  const { context } = user;
  for (
    let at = resource.parent;
    at?.namespaceURI === SVG_NAMESPACE && at.localName !== 'foreignObject';
    at = at.parent
  ) {
    // Whoever watches the resource also hears of changes to its ancestors.
    if (CONTAINERS.test(at.localName) && passesConditions(at, context.userAgent)) continue;
    user.warn(
      'wrong-reference',
      `A ${resource.localName} is ignored, since the ${at.localName} around it renders no children`,
    );
    return false;
  }
  return true;
}

/** Reads a gradient, pattern or filter, which takes what it lacks from the templates that its `href` leads to. */
export class TemplateReader extends ElementReader {
  /** The element itself, then its templates. */
  readonly chain: readonly SourceElement[];
  readonly #ownAttributes: readonly string[];

  /** `kinds` can serve as templates. `ownAttributes` are taken only from those of the element's own kind. */
  constructor(element: SourceElement, user: ElementInstance, kinds: string[], ownAttributes: readonly string[] = []) {
    const { references, userAgent } = user.context;
    super(user.context, element, references.watch(element), user.viewport);
    const chain = new Set([element]);
    for (let last = element; last.href; ) {
      const template = references.findOfKind(last, last.href, ...kinds);
      if (template && chain.has(template))
        this.warn('reference-cycle', `The templates of this ${element.localName} form a cycle`);
      if (!template || chain.has(template)) break;
      references.watch(template);
      if (!isInRenderingTree(template, this)) break;
      userAgent.budget.check('depth', chain.add(template).size, element);
      last = template;
    }
    this.chain = [...chain];
    this.#ownAttributes = ownAttributes;
  }

  override get(name: string): string | undefined {
    for (const template of this.chain) {
      const value = template.get(name);
      if (value === undefined) continue;
      if (template.localName === this.element.localName || !this.#ownAttributes.includes(name)) return value;
    }
    return undefined;
  }
}
