import { getOrCreate } from '../../../core/collections.js';
import { quote } from '../../../core/diagnostics.js';
import { clamp } from '../../../core/values.js';
import type { ComputedStyle } from '../../../css/computed-style.js';
import { SVG_NAMESPACE, XHTML_NAMESPACE } from '../../../dom/namespaces.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { Box, BoxKind } from '../../../text/html/box.js';
import type { ElementInstance } from '../../build/element-instance.js';
import { ElementReader } from '../../build/element-reader.js';
import { renderedChildNodes } from '../../xbl/distribution.js';
import { DocumentFonts } from '../document-fonts.js';
import { type HtmlImage, loadHtmlImage } from './html-image.js';

/** Where a box can stand. */
type Level = 'inline' | 'block' | 'row' | 'cell';

/** A box with its tie to the document. */
export interface HtmlBox extends Box {
  readonly reader: ElementReader;
  readonly level: Level;
  /** Made only to hold its children. Its reader has their parent's element, and none of its look. */
  readonly isAnonymous: boolean;
  /** The elements whose text decorations reach it. */
  readonly decorators: readonly ElementReader[];
  readonly image?: HtmlImage;
}

type Child = HtmlBox | string;
/** The element that boxes are being made in. */
type Parent = Pick<HtmlBox, 'reader' | 'decorators'>;

/** Laying out a level takes about as much stack as this many levels of SVG. */
const LEVEL_DEPTH = 4;
const KNOWN_DISPLAYS = /^(inline|block|flow-root|list-item|contents|inline-block|(inline-)?(flex|table)|table-.*)$/;
/** A box with its fragment and nodes takes about as much memory as this many SVG elements. */
const BOX_COST = 8;
const MOST_SPAN = 1000;

const anonymousStyles = new WeakMap<ComputedStyle, ComputedStyle>();

const levelOf = (child: Child): Level => (typeof child === 'string' ? 'inline' : child.level);
const isBlank = (child: Child): boolean => typeof child === 'string' && !/[^ \t\r\n]/.test(child);

/** Makes the boxes for the content of a `foreignObject`, with the anonymous ones that CSS puts around strays. */
export class BoxTreeBuilder {
  readonly #instance: ElementInstance;
  readonly #fonts: DocumentFonts;
  #positioned: Box[] = [];

  constructor(instance: ElementInstance) {
    this.#instance = instance;
    this.#fonts = instance.context.part(DocumentFonts);
  }

  build(): HtmlBox {
    const parent = { reader: this.#instance, decorators: [] };
    const root = this.#container(parent, this.#childrenOf(parent, this.#instance.depth));
    return { ...root, isolated: true, positioned: this.#positioned };
  }

  #childrenOf(parent: Parent, depth: number): Child[] {
    const { context, element } = parent.reader;
    const { budget } = context.userAgent;
    budget.check('depth', depth, element);
    return renderedChildNodes(context, element).flatMap((node): Child | Child[] => {
      budget.spend('elements', node.kind === 'text' ? node.data.length : BOX_COST, element);
      return node.kind === 'text'
        ? node.data
        : node.kind === 'element'
          ? this.#boxesOf(node, parent, depth + LEVEL_DEPTH)
          : [];
    });
  }

  #boxesOf(element: SourceElement, parent: Parent, depth: number): Child[] {
    const { context, viewport } = this.#instance;
    const { styles } = context.contextOf(element);
    if (element.namespaceURI === SVG_NAMESPACE && !context.hasGraphicsNodeBridge(element) && context.getBridge(element))
      return [];
    // Attributes such as `color` and `align` are not among those that restyle an element when they change.
    if (context.isDynamic()) styles.recascade(element);
    const style = styles.styleUnder(parent.reader.style, element);
    const { display, position } = style;
    if (display === 'none') return [];
    const reader = new ElementReader(context, element, style, viewport);
    this.#warnOfUnsupported(reader);
    const name = element.namespaceURI === XHTML_NAMESPACE ? element.localName : '';
    if (element.is('svg')) return [];
    if (name === 'wbr') return ['\u200b'];
    const isAbsolute = position === 'absolute' || position === 'fixed';
    const isItem = isAbsolute || parent.reader.style.display.endsWith('flex');
    const isInline = display === 'contents' || (display === 'inline' && !isItem);
    const inherited = display.startsWith('inline-') || isAbsolute ? [] : parent.decorators;
    const self = {
      reader,
      decorators: style.textDecorationLine.length > 0 ? [...inherited.slice(-8), reader] : inherited,
    };
    if (name === 'br') return [this.#anonymous(self, 'break', 'inline', [])];

    const outer = this.#positioned;
    if (position !== 'static' && !isInline) this.#positioned = [];
    const children = this.#childrenOf(self, depth);
    const positioned = this.#positioned === outer ? [] : this.#positioned;
    this.#positioned = outer;
    if (/^table-(row|header|footer)-group$/.test(display)) return this.#rowsOf(self, children);

    const inner = name === 'img' ? this.#image(self) : this.#arrange(self, children, isInline);
    // An inline element around blocks is taken apart by them, and shows none of its own box.
    if (isInline && inner.kind !== 'inline' && name !== 'img') return [inner];
    const span = (attribute: string): number =>
      clamp(Number.parseInt(element.get(attribute) ?? '', 10) || 1, 1, MOST_SPAN);
    const level = isItem
      ? 'block'
      : display === 'table-cell'
        ? 'cell'
        : display === 'table-row'
          ? 'row'
          : isInline || display.startsWith('inline')
            ? 'inline'
            : 'block';
    const box: HtmlBox = {
      ...inner,
      reader,
      style,
      level,
      positioned,
      isAnonymous: false,
      isolated: isItem || style.overflow !== 'visible' || (display !== 'block' && display !== 'list-item'),
      span: level === 'cell' ? [span('colspan'), span('rowspan')] : undefined,
    };
    if (isAbsolute) outer.push(box);
    return isAbsolute ? [] : [box];
  }

  #warnOfUnsupported(reader: ElementReader): void {
    const { element, style } = reader;
    const isHtml = element.namespaceURI === XHTML_NAMESPACE;
    // One warning is enough for a whole formula.
    if (
      isHtml
        ? element.localName === 'button'
        : element.parent?.namespaceURI !== element.namespaceURI || element.parent.is('foreignObject')
    ) {
      const outcome = element.is('svg') ? 'it is left out' : 'only its text is drawn';
      reader.warn(
        'unsupported-element',
        `The element ${quote(element.localName)} is not supported in a foreignObject; ${outcome}`,
      );
    }
    if (!KNOWN_DISPLAYS.test(style.display))
      reader.warn('unsupported-property', `display: ${quote(style.display)} is laid out as a plain block`);
    if (style.transform?.length || style.writingMode !== 'horizontal-tb') {
      reader.warn('unsupported-property', 'HTML in a foreignObject is drawn without transform and writing-mode');
    }
  }

  #image(self: Parent): HtmlBox {
    const image = loadHtmlImage(self.reader);
    return { ...this.#anonymous(self, 'image', 'inline', []), image, natural: image?.size };
  }

  #arrange(self: Parent, children: Child[], isInline: boolean): HtmlBox {
    const { display } = self.reader.style;
    if (isInline && children.every((child) => levelOf(child) === 'inline'))
      return this.#anonymous(self, 'inline', 'inline', children);
    if (display.endsWith('flex')) return this.#anonymous(self, 'flex', 'block', this.#blocksOf(self, children));
    if (display === 'table-row') return this.#row(self, children);
    return display.endsWith('table') ? this.#table(self, children) : this.#container(self, children);
  }

  #container(parent: Parent, children: Child[]): HtmlBox {
    return children.every((child) => levelOf(child) === 'inline')
      ? this.#anonymous(parent, 'paragraph', 'block', children)
      : this.#anonymous(parent, 'blocks', 'block', this.#blocksOf(parent, children));
  }

  #blocksOf(parent: Parent, children: Child[]): HtmlBox[] {
    const tabled = wrapRuns(
      children,
      (level) => level === 'row' || level === 'cell',
      (run) => this.#table(parent, run),
    );
    return wrapRuns(
      tabled,
      (level) => level === 'inline',
      (run) => this.#anonymous(parent, 'paragraph', 'block', run),
    ) as HtmlBox[];
  }

  #table(parent: Parent, children: Child[]): HtmlBox {
    return { ...this.#anonymous(parent, 'table', 'block', this.#rowsOf(parent, children)), isolated: true };
  }

  #rowsOf(parent: Parent, children: Child[]): Child[] {
    return wrapRuns(
      children,
      (level) => level !== 'row',
      (run) => this.#row(parent, run),
    );
  }

  #row(parent: Parent, children: Child[]): HtmlBox {
    const cell = (run: Child[]): HtmlBox => ({
      ...this.#container(parent, run),
      level: 'cell',
      isolated: true,
      span: [1, 1],
    });
    return this.#anonymous(
      parent,
      'row',
      'row',
      wrapRuns(children, (level) => level !== 'cell', cell),
    );
  }

  #anonymous({ reader: outer, decorators }: Parent, kind: BoxKind, level: Level, children: readonly Child[]): HtmlBox {
    const style = getOrCreate(anonymousStyles, outer.style, () => outer.style.forChild());
    const reader = new ElementReader(outer.context, outer.element, style, outer.viewport);
    return {
      kind,
      level,
      children,
      reader,
      style,
      decorators,
      text: this.#fonts.textStyleOf(outer),
      isAnonymous: true,
      isolated: false,
      positioned: [],
    };
  }
}

/** Replaces each run of strays with one box. White space joins a run, and is dropped where it is all there is. */
function wrapRuns(
  children: readonly Child[],
  isStray: (level: Level) => boolean,
  wrap: (run: Child[]) => HtmlBox,
): Child[] {
  const result: Child[] = [];
  let run: Child[] = [];
  const close = (): void => {
    if (!run.every(isBlank)) result.push(wrap(run));
    run = [];
  };
  for (const child of children) {
    if (isStray(levelOf(child)) || (run.length > 0 && isBlank(child))) {
      run.push(child);
    } else {
      close();
      result.push(child);
    }
  }
  close();
  return result;
}
