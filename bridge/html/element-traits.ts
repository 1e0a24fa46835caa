// What pictures, form controls, cells and formulas have beyond their style.
import { clamp } from '../../core/values.js';
import { defaultDeclarations } from '../../css/element-defaults.js';
import { type Length, parseLength } from '../../css/values/numeric.js';
import { MATHML_NAMESPACE, XHTML_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import { hasArea } from '../../geometry/rect.js';
import type { NaturalSize, Widget } from '../../html/box.js';
import { lineHeightOf, type TextStyle } from '../../text/shaping/text-style.js';
import type { ElementReader } from '../build/element-reader.js';
import { parseViewBox } from '../elements/view-box.js';
import type { Traits } from './html-source.js';

const NO_TRAITS: Traits = {};
const NO_SIZE: NaturalSize = { width: 0, height: 0 };
const MOST_SPAN = 1000;
/** The room of the arrow in a `select`, with the padding before its text. */
const SELECT_EXTRA = 20;

/** The size of the picture at a URL, once that has arrived. */
export type MeasurePicture = (url: string) => NaturalSize | undefined;

function numberIn(element: SourceElement, name: string, byDefault: number): number {
  const value = Number.parseFloat(element.get(name) ?? '');
  return Number.isFinite(value) ? value : byDefault;
}

const countIn = (element: SourceElement, name: string, byDefault: number): number =>
  clamp(Math.trunc(numberIn(element, name, byDefault)) || byDefault, 1, MOST_SPAN);

export const pictureTraits = (url: string, measure: MeasurePicture): Traits => ({
  url,
  natural: measure(url) ?? NO_SIZE,
  content: [],
});

export function traitsOf(reader: ElementReader, text: TextStyle, measure: MeasurePicture): Traits {
  const { element } = reader;
  const { localName: name, namespaceURI } = element;
  if (element.is('svg')) return svgTraits(reader);
  if (namespaceURI === MATHML_NAMESPACE) {
    const math = { name, attributes: Object.fromEntries(element.attributes) };
    return { math, span: [countIn(element, 'columnspan', 1), countIn(element, 'rowspan', 1)] };
  }
  if (namespaceURI !== XHTML_NAMESPACE) return NO_TRAITS;
  switch (name) {
    case 'td':
    case 'th':
      return {
        span: [
          countIn(element, 'colspan', 1),
          element.get('rowspan') === '0' ? Infinity : countIn(element, 'rowspan', 1),
        ],
      };
    case 'col':
    case 'colgroup':
      return { span: [countIn(element, 'span', 1), 1] };
    case 'img': {
      const url = element.get('src') ?? element.get('srcset')?.trim().split(/\s/)[0];
      const traits = url ? pictureTraits(url, measure) : { natural: NO_SIZE, content: [] };
      const alt = element.get('alt');
      const isSized = reader.style.width !== null || reader.style.height !== null;
      return traits.natural === NO_SIZE && alt && !isSized ? { content: [alt] } : traits;
    }
    case 'canvas': {
      const [width, height] = [numberIn(element, 'width', 300), numberIn(element, 'height', 150)];
      return { natural: { width, height, ratio: height > 0 ? width / height : undefined }, content: [] };
    }
    case 'video':
    case 'iframe':
    case 'embed':
    case 'object': {
      const url = element.get('poster');
      return { url, natural: (url && measure(url)) || {}, content: [] };
    }
    case 'button':
      return { centers: true, control: {}, widgets: frameOf(reader) };
    case 'input':
    case 'textarea':
    case 'select':
      return fieldTraits(reader, text);
    case 'progress':
    case 'meter':
      return {
        control: NO_SIZE,
        content: [],
        widgets: [{ name: isPlain(reader) ? name : 'bar', value: shareOf(element, 0, 1) }],
      };
    default:
      return NO_TRAITS;
  }
}

/** https://svgwg.org/svg2-draft/coords.html#SizingSVGInCSS */
export function svgTraits({ element, style, context }: ElementReader): Traits {
  const [width, height] = ['width', 'height'].map((name): Length | undefined => {
    const length = parseLength(element.get(name) ?? '', context.styles.unitsOf(style));
    return length && length.px >= 0 ? length : element.parent ? undefined : { px: 0, percent: 100 };
  });
  const natural = { width: width?.percent ? undefined : width?.px, height: height?.percent ? undefined : height?.px };
  const viewBox = parseViewBox(element.get('viewBox') ?? '');
  const ratio =
    natural.width && natural.height
      ? natural.width / natural.height
      : hasArea(viewBox)
        ? viewBox.width / viewBox.height
        : undefined;
  return {
    width: style.width ?? width ?? null,
    height: style.height ?? height ?? null,
    natural: { ...natural, ratio },
    content: [],
  };
}

/** A control keeps the user agent's look until its author gives it a border or a background. */
function isPlain({ element, style, context }: ElementReader): boolean {
  const isEdge = (name: string): boolean => /^(border|background)/.test(name);
  const own = defaultDeclarations(element).split(';').filter(isEdge).length;
  return (
    style.appearance === 'auto' &&
    context.styles.declarationsOf(element).filter(({ name }) => isEdge(name)).length === own
  );
}

const frameOf = (reader: ElementReader): Widget[] | undefined =>
  isPlain(reader) ? [{ name: 'frame', value: 0 }] : undefined;

function shareOf(element: SourceElement, byDefault: number, most: number): number {
  const [min, max] = [numberIn(element, 'min', 0), numberIn(element, 'max', most)];
  return clamp((numberIn(element, 'value', min + (max - min) * byDefault) - min) / (max - min) || 0, 0, 1);
}

function fieldTraits(reader: ElementReader, text: TextStyle): Traits {
  const { element, style } = reader;
  const { typeface } = text.fonts.primary;
  const widthOf = (characters: string): number =>
    Math.ceil([...characters].reduce((total, one) => total + (typeface.advanceOf(one) ?? 0.5), 0) * text.size);
  const line = lineHeightOf(style.lineHeight, text);
  const widgets = frameOf(reader);
  if (element.localName === 'textarea') {
    const control = {
      width: widthOf('0'.repeat(countIn(element, 'cols', 20))),
      height: line * countIn(element, 'rows', 2),
    };
    return { control, widgets, content: [element.textContent] };
  }
  if (element.localName === 'select') {
    const options = element.children.flatMap((child) => (child.localName === 'optgroup' ? child.children : child));
    const labels = options.map((option) => option.textContent.trim());
    const chosen =
      labels[
        Math.max(
          0,
          options.findLastIndex((option) => option.get('selected') !== undefined),
        )
      ] ?? '';
    const hasArrow = style.appearance === 'auto';
    const width = labels.reduce((widest, label) => Math.max(widest, widthOf(label)), 0) + (hasArrow ? SELECT_EXTRA : 0);
    const arrow = hasArrow ? [{ name: 'arrow', value: 0 }] : [];
    return {
      control: { width, height: line + 2 * arrow.length },
      centers: true,
      widgets: [...(widgets ?? []), ...arrow],
      content: [hasArrow ? ` ${chosen}` : chosen],
    };
  }
  const type = element.get('type')?.toLowerCase() ?? 'text';
  const value = element.get('value');
  const drawn = (amount: number): Widget[] | undefined =>
    style.appearance === 'auto' ? [{ name: type, value: amount }] : undefined;
  if (type === 'checkbox' || type === 'radio')
    return { control: NO_SIZE, content: [], widgets: drawn(Number(element.get('checked') !== undefined)) };
  if (type === 'range')
    return { control: { width: 129, height: 16 }, content: [], widgets: drawn(shareOf(element, 0.5, 100)) };
  if (type === 'button' || type === 'submit' || type === 'reset')
    return {
      control: {},
      centers: true,
      widgets,
      content: [value ?? { button: '', submit: 'Submit', reset: 'Reset' }[type]],
    };
  const control = { width: widthOf('0'.repeat(countIn(element, 'size', 20))), height: line };
  return {
    control,
    centers: true,
    widgets,
    content: [type === 'password' ? '•'.repeat(value?.length ?? 0) : (value ?? '')],
  };
}
