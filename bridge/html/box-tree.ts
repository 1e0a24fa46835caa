import { getOrCreate } from '../../core/collections.js';
import { quote } from '../../core/diagnostics.js';
import { sameValue } from '../../core/values.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import { defaultDeclarations } from '../../css/element-defaults.js';
import { isPseudoElement, type PseudoName, pseudoElementOf } from '../../css/pseudo-elements.js';
import { Change } from '../../css/style-changes.js';
import { unquote } from '../../css/values/syntax.js';
import { MATHML_NAMESPACE, SVG_NAMESPACE, XHTML_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import { anonymousBox, arrange, type Child } from '../../html/anonymous-boxes.js';
import type { Box, NaturalSize } from '../../html/box.js';
import { formatCounter, isBullet } from '../../html/counter-styles.js';
import { laysOutAlike, roleOf } from '../../html/display.js';
import { createBoxes } from '../../html/element-boxes.js';
import { bulletBoxSize } from '../../html/paint/widgets.js';
import type { TextStyle } from '../../text/shaping/text-style.js';
import type { BridgeContext } from '../bridge-context.js';
import { ElementReader } from '../build/element-reader.js';
import { renderedChildNodes } from '../shadow/rendered-children.js';
import { DocumentFonts } from '../text/document-fonts.js';
import { pictureTraits, traitsOf } from './element-traits.js';
import { GeneratedContent } from './generated-content.js';
import { HtmlSource, type Traits } from './html-source.js';

/** Laying out a level takes about as much stack as this many levels of SVG. */
const LEVEL_DEPTH = 4;
/** A box with its fragment and nodes takes about as much memory as this many SVG elements. */
const BOX_COST = 8;
const FIRST_LETTER = /^\s*\p{P}*[\p{L}\p{N}\p{S}]\p{M}*\p{P}*/u;
const STACKING_EFFECTS = ['opacity', 'transform', 'translate', 'rotate', 'scale', 'filter', 'clip-path'];
const HOLDS_ITEMS = /flex|grid|math|-box$/;

/** What a tree of boxes is for. */
export interface BoxTreeHost {
  /** Whether it is drawn, rather than only measured, and so warns of what it cannot draw. */
  readonly isDrawn: boolean;
  measurePicture(url: string, user: HtmlSource): NaturalSize | undefined;
}

/** Makes the boxes of some HTML. An element keeps its boxes for as long as nothing changes that layout reads. */
export class BoxTree {
  /** Whether the last build met a change that keeps the boxes, but shows when they are painted. */
  looksDifferent = false;
  readonly #context: BridgeContext;
  readonly #host: BoxTreeHost;
  readonly #sources = new WeakMap<SourceElement, HtmlSource>();
  #generated = new GeneratedContent();
  #root: HtmlSource | undefined;

  constructor(context: BridgeContext, host: BoxTreeHost) {
    this.#context = context;
    this.#host = host;
  }

  /** A block with the style of `holder` around its children, or around `content` alone. */
  build(holder: SourceElement, style: ComputedStyle, depth: number, content?: SourceElement): Box {
    this.#generated = new GeneratedContent();
    this.#root ??= new HtmlSource(holder, style);
    this.looksDifferent = style.changesFrom(this.#root.style) > (Change.other | Change.placement);
    const root = Object.assign(this.#root, { style, depth });
    const children = content ? this.#boxesOf(content, root, true) : this.#childrenOf(root, false);
    const text = this.#context.part(DocumentFonts).textStyleOf(this.#readerOf(root));
    const create = (): Box[] => [
      { ...arrange({ source: root, text }, 'blocks', children), style, isAnonymous: false, isolated: true },
    ];
    return keepBoxes(root, text, {}, false, children, create)[0] as Box;
  }

  #readerOf({ element, style }: HtmlSource): ElementReader {
    return new ElementReader(this.#context, element, style, this.#context.windowSize);
  }

  #childrenOf(parent: HtmlSource, areItems: boolean): Child[] {
    const { element } = parent;
    const { budget } = this.#context.userAgent;
    budget.check('depth', parent.depth, element);
    const isClosed = element.localName === 'details' && element.get('open') === undefined;
    const children = this.#pseudoBoxes(parent, '::before', areItems);
    for (const node of renderedChildNodes(this.#context.contextOf(element), element)) {
      if (isClosed && (node.kind !== 'element' || node.localName !== 'summary')) continue;
      budget.spend('elements', node.kind === 'text' ? node.data.length : BOX_COST, element);
      if (node.kind === 'text') children.push(node.data);
      else if (node.kind === 'element') for (const box of this.#boxesOf(node, parent, areItems)) children.push(box);
    }
    children.push(...this.#pseudoBoxes(parent, '::after', areItems));
    return this.#withFirstLetter(parent, children);
  }

  #isStyled({ element }: HtmlSource, name: PseudoName): boolean {
    const { pseudoElements } = this.#context.contextOf(element).styles.rules.features;
    return element.namespaceURI !== SVG_NAMESPACE && pseudoElements.has(name);
  }

  #pseudoBoxes(parent: HtmlSource, name: PseudoName, areItems: boolean): Child[] {
    const { element } = parent;
    if (element.localName !== 'q' && !this.#isStyled(parent, name)) return [];
    return [...this.#boxesOf(pseudoElementOf(element, name), parent, areItems)];
  }

  #withFirstLetter(parent: HtmlSource, children: Child[]): Child[] {
    const [first] = children;
    const letter =
      typeof first === 'string' && this.#isStyled(parent, '::first-letter') && FIRST_LETTER.exec(first)?.[0];
    const pseudo =
      letter && roleOf(parent.style, false)[0] === 'blocks' && pseudoElementOf(parent.element, '::first-letter');
    if (!pseudo || this.#context.contextOf(pseudo).styles.rules.match(pseudo).length === 0) return children;
    return [
      ...this.#boxesOf(pseudo, parent, false, { content: [letter] }),
      first.slice(letter.length),
      ...children.slice(1),
    ];
  }

  #sourceOf(element: SourceElement, parent: HtmlSource): HtmlSource {
    const { styles } = this.#context.contextOf(element);
    const source = getOrCreate(this.#sources, element, () => new HtmlSource(element, parent.style));
    // Attributes such as `color` and `align` are not among those that restyle an element when they change.
    const defaults = this.#context.isDynamic() ? defaultDeclarations(element) : undefined;
    if (defaults !== source.defaults) styles.recascade(element);
    source.defaults = defaults;
    const { style, link, willChange } = source;
    source.parentStyle = parent.style;
    source.style = styles.styleUnder(parent.style, element);
    source.depth = parent.depth + LEVEL_DEPTH;
    source.link = (element.localName === 'a' ? element.href : undefined) ?? parent.link;
    this.looksDifferent ||= source.isTransformed;
    source.isTransformed =
      element.is('svg') && source.style.transform === null && element.get('transform') !== undefined;
    source.willChange = STACKING_EFFECTS.some(
      (name) => element.animatesProperty(name) || source.style.willChange.includes(name),
    );
    this.looksDifferent ||=
      source.isTransformed || source.style !== style || source.link !== link || source.willChange !== willChange;
    return source;
  }

  /** `given` is for a pseudo-element whose content does not come from its style. */
  #boxesOf(element: SourceElement, parent: HtmlSource, isItem: boolean, given?: Traits): readonly Child[] {
    const context = this.#context.contextOf(element);
    const { namespaceURI, localName: name } = element;
    // Outside an `svg`, SVG's own elements draw nothing.
    if (
      namespaceURI === SVG_NAMESPACE &&
      name !== 'svg' &&
      !context.hasGraphicsNodeBridge(element) &&
      context.getBridge(element)
    )
      return [];
    const source = this.#sourceOf(element, parent);
    const { style } = source;
    const isGenerated = isPseudoElement(element) && !given;
    if (style.display === 'none' || (isGenerated && typeof style.content === 'string')) return [];
    if (name === 'wbr') return ['\u200b'];
    const reader = this.#readerOf(source);
    if (this.#host.isDrawn) warnOfUnsupported(reader);
    const text = context.part(DocumentFonts).textStyleOf(reader);
    this.#generated.enter(element, style);
    const traits =
      given ??
      (isGenerated
        ? this.#generatedTraits(source)
        : traitsOf(reader, text, (url) => this.#host.measurePicture(url, source)));
    source.url = traits.url;
    source.widgets = traits.widgets;
    const isMarked = style.display.includes('list-item') && !isPseudoElement(element);
    const marker = isMarked ? this.#markerOf(source) : undefined;
    const isContents = style.display === 'contents';
    const holdsItems = isContents ? isItem : HOLDS_ITEMS.test(style.display) && roleOf(style, isItem)[0] !== 'blocks';
    const children = traits.content ? this.#ownContent(source, traits.content) : this.#childrenOf(source, holdsItems);
    this.#generated.leave(element);
    return keepBoxes(source, text, traits, isItem, [marker, ...children], () => {
      if (isContents)
        return children.map((child) =>
          typeof child === 'string' && child.trim()
            ? anonymousBox({ source, text }, 'inline', 'inline', [child])
            : child,
        );
      if (name === 'br') return [anonymousBox({ source, text }, 'break', 'inline', [])];
      const { content: _content, url: _url, widgets: _widgets, ...own } = traits;
      return createBoxes({ source, text }, own, isItem, children, marker);
    });
  }

  #ownContent(source: HtmlSource, content: readonly string[]): Child[] {
    const { element } = source;
    for (const { length } of content) this.#context.userAgent.budget.spend('elements', length, element);
    const hint = content[0] === '' ? element.get('placeholder') : undefined;
    if (hint) return [...this.#boxesOf(pseudoElementOf(element, '::placeholder'), source, false, { content: [hint] })];
    // An empty field still has a line, and so a baseline.
    return content[0] === '' && element.localName === 'input' ? ['\u200b'] : [...content];
  }

  #generatedTraits(source: HtmlSource): Traits {
    const { element, style } = source;
    const items = typeof style.content === 'string' ? [] : style.content;
    const url = items.find(({ name }) => name === 'url')?.values[0];
    if (url !== undefined) return pictureTraits(url, (href) => this.#host.measurePicture(href, source));
    return { content: items.map((item) => this.#generated.textOf(item, element, style)) };
  }

  /** https://drafts.csswg.org/css-lists/#content-property */
  #markerOf(item: HtmlSource): Box | undefined {
    const { listStyleType: type, listStyleImage: image, listStylePosition } = item.style;
    const pseudo = pseudoElementOf(item.element, '::marker');
    const source = this.#sourceOf(pseudo, item);
    const { content } = source.style;
    if (content === 'none' || (content === 'normal' && type === 'none' && image?.kind !== 'url')) return undefined;
    const text = this.#context.part(DocumentFonts).textStyleOf(this.#readerOf(source));
    let traits: Traits = {
      content: [/^["']/.test(type) ? unquote(type) : `${formatCounter(this.#generated.listNumber, type)}. `],
    };
    if (content !== 'normal') traits = this.#generatedTraits(source);
    else if (image?.kind === 'url') traits = pictureTraits(image.url, (url) => this.#host.measurePicture(url, source));
    else if (isBullet(type))
      traits = {
        natural: bulletBoxSize(type, text, listStylePosition === 'inside'),
        content: [],
        widgets: [{ name: type, value: 0 }],
      };
    return this.#boxesOf(pseudo, item, false, traits)[0] as Box | undefined;
  }
}

function keepBoxes(
  source: HtmlSource,
  text: TextStyle,
  traits: Traits,
  isItem: boolean,
  children: readonly (Child | undefined)[],
  create: () => readonly Child[],
): readonly Child[] {
  const { built, style } = source;
  const isCurrent =
    built?.isItem === isItem &&
    built.children.length === children.length &&
    built.children.every((child, index) => child === children[index]) &&
    sameValue(built.text, text) &&
    sameValue(built.traits, traits) &&
    laysOutAlike(built.style, style);
  source.built = isCurrent ? { ...built, style } : { style, text, traits, isItem, children, boxes: create() };
  return source.built.boxes;
}

function warnOfUnsupported(reader: ElementReader): void {
  const { element, style } = reader;
  const { namespaceURI, localName: name, parent } = element;
  if (namespaceURI === XHTML_NAMESPACE && /^(video|iframe|embed|object)$/.test(name))
    reader.warn('unsupported-element', `The content of the element ${quote(name)} is not drawn`);
  const isKnown = namespaceURI === XHTML_NAMESPACE || namespaceURI === MATHML_NAMESPACE || element.is('svg');
  if (!isKnown && (parent?.namespaceURI !== namespaceURI || parent.is('foreignObject')))
    reader.warn(
      'unsupported-element',
      `The element ${quote(name)} is not supported in a foreignObject; only its text is drawn`,
    );
  if (style.writingMode !== 'horizontal-tb' && element.children.length > 0 && roleOf(style, false)[0] !== 'inline')
    reader.warn('unsupported-property', 'In vertical HTML, the sizes and edges of inner boxes turn with the text');
}
