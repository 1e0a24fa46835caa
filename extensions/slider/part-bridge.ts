import {
  AbstractGroupBridge,
  type CompositeGraphicsNode,
  cloneContent,
  type ElementInstance,
  type Matrix,
  type SourceElement,
} from '../../index.js';
import type { PartName } from './default-look.js';
import type { Lookup } from './expression.js';
import { axesPlacedBy, SUBSTITUTION, substitute } from './psvg.js';
import { positionOf, readTrack, readValue, trackMatrix, WIDGETS_NAMESPACE } from './track.js';

interface Look {
  /** `null` where the part's own children are drawn. */
  readonly content: SourceElement | null;
  readonly signature: string;
  /** The axes along which the content has placed itself. */
  readonly placed: string;
}

/** The `body` or `thumb` of a slider: a group that lies along the track, and draws its children as pSVG. */
export class PartBridge extends AbstractGroupBridge {
  override readonly namespaceURI = WIDGETS_NAMESPACE;
  readonly localName: PartName;

  constructor(localName: PartName) {
    super();
    this.localName = localName;
  }

  override isRendered(instance: ElementInstance): boolean {
    const { namespaceURI, localName } = instance.parent?.element ?? {};
    return localName === 'slider' && namespaceURI === WIDGETS_NAMESPACE && super.isRendered(instance);
  }

  override buildGraphicsNode(instance: ElementInstance<Look>, _node: CompositeGraphicsNode): void {
    instance.context.references.watch(sliderOf(instance).element);
    const problem = instance.get('problem');
    if (problem) instance.warn('bad-psvg', problem.replace(/\p{Cc}+/gu, ' '));
    const placed = instance.get('literal');
    const look = placed === undefined ? expand(instance) : { content: null, signature: '', placed };
    // Keeping equal content keeps its nodes, which then need no repainting.
    if (!look.content || look.signature !== instance.data?.signature) instance.data = look;
  }

  selectChildren({ data, element }: ElementInstance<Look>): readonly SourceElement[] {
    return (data?.content ?? element).children;
  }

  protected override offsetOf(instance: ElementInstance<Look>): Matrix {
    const slider = sliderOf(instance);
    const track = readTrack(slider);
    const placed = instance.data?.placed ?? '';
    const along = this.localName === 'thumb' ? positionOf(track, readValue(slider, track)) : 0;
    const x = along - (placed.includes('x') ? track.x : 0);
    const y = placed.includes('y') ? -track.y : 0;
    const [a, b, c, d, e, f] = trackMatrix(track);
    return [a, b, c, d, a * x + c * y + e, b * x + d * y + f];
  }
}

function sliderOf(part: ElementInstance): ElementInstance {
  return part.parent as ElementInstance;
}

function expand(part: ElementInstance): Look {
  const { context, element } = part;
  const slider = sliderOf(part);
  const lookUp = propertiesOf(slider);
  const axes = new Set<string>();
  const content = cloneContent(context, element, slider.element, (text, attribute, holder) => {
    if (holder.is('style')) return text;
    for (const axis of axesPlacedBy(attribute ?? '', text)) axes.add(axis);
    return text.replace(SUBSTITUTION, (written) => {
      const value = substitute(written, lookUp, (message) => context.warn('bad-psvg', message, holder));
      context.userAgent.budget.spend('variableExpansion', value.length, holder);
      return value;
    });
  });
  const placed = [...axes].join(' ');
  return { content, placed, signature: placed + signatureOf(content) };
}

function propertiesOf(slider: ElementInstance): Lookup {
  const track = readTrack(slider);
  const value = readValue(slider, track);
  const known = new Map(Object.entries({ ...track, size: track.length, value, position: positionOf(track, value) }));
  return (name) => {
    const text = slider.get(name);
    return known.get(name) ?? (text !== undefined && String(Number(text)) === text ? Number(text) : text);
  };
}

function signatureOf(content: SourceElement): string {
  const rows: unknown[] = [];
  content.walk(({ namespaceURI, localName, attributes, childNodes }) => {
    rows.push(namespaceURI, localName, [...attributes]);
    rows.push(childNodes.map((node) => (node.kind === 'element' ? 0 : node.data)));
  });
  return JSON.stringify(rows);
}
