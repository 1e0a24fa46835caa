import type { GraphicsNode, Matrix, Point, Rect, SourceElement, SvgView } from '../../index.js';
import type { Inspection, Target } from './protocol.js';

const LONGEST_EXCERPT = 240;
/** Each is shown unless it has the value here, with which it does nothing. */
const PAINT_PROPERTIES = Object.entries({
  fill: '',
  'fill-opacity': '1',
  stroke: '',
  'stroke-width': '1px',
  'stroke-opacity': '1',
  'stroke-dasharray': 'none',
  opacity: '1',
  'clip-path': 'none',
  'mask-image': 'none',
  filter: 'none',
  'mix-blend-mode': 'normal',
  visibility: 'visible',
});

/** Keeps one element of a view chosen, and tells what Tulis has made of it. */
export class Inspector {
  readonly #view: SvgView;
  readonly #source: string;
  #lines: string[] | undefined;
  #chosen: Element | null = null;

  constructor(view: SvgView, source: string) {
    this.#view = view;
    this.#source = source;
  }

  get hasChoice(): boolean {
    return this.#chosen !== null;
  }

  choose(target: Target): void {
    if (!target) this.#chosen = null;
    else if ('line' in target) this.#chosen = this.#elementOpenAt(target.line, target.column);
    else if ('levelsUp' in target) this.#chosen = pathTo(this.#chosen).at(-1 - target.levelsUp) ?? null;
    else this.#chosen = this.#view.elementAt(target.x, target.y);
  }

  describe(): Inspection | null {
    if (!this.#chosen?.isConnected) this.#chosen = null;
    const element = this.#chosen;
    if (!element) return null;
    const { context, renderer, document } = this.#view;
    const node = context.getGraphicsNode(element);
    const bounds = node?.geometryBounds;
    const style = document.defaultView?.getComputedStyle(element);
    const paint = PAINT_PROPERTIES.flatMap(([name, idle]): [string, string][] => {
      const value = style?.getPropertyValue(name);
      return value && value !== idle ? [[name, value]] : [];
    });
    const corners = node && bounds ? cornersOf(bounds) : [];
    return {
      path: pathTo(element).map(labelOf),
      facts: [
        this.#sourceOf(context.sourceOf(element)),
        ['Bridge', classNameOf(context.getBridge(element))],
        ['Node', describeNode(node)],
        ['Bounds', describeRect(bounds)],
        ['Painted', describeRect(node?.paintedBounds)],
        ...paint,
      ],
      outline: corners.map((corner) =>
        apply(renderer.getTransform(), apply((node as GraphicsNode).globalTransform, corner)),
      ),
    };
  }

  #sourceOf({ line, column }: SourceElement): [string, string] {
    if (!line) return ['Source', 'made by a script'];
    this.#lines ??= this.#source.split(/\r\n?|\n/);
    const text = (this.#lines[line - 1] ?? '').slice(column - 1);
    return [`Line ${line}`, text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text];
  }

  /** The last element to start at a place or before it. A warning may be about its attribute, or its style sheet. */
  #elementOpenAt(line: number, column = Number.POSITIVE_INFINITY): Element | null {
    let found: SourceElement | undefined;
    const isNoLater = (a: Pick<SourceElement, 'line' | 'column'>, b: typeof a): boolean =>
      (a.line - b.line || a.column - b.column) <= 0;
    this.#view.context.document.root.walk((element) => {
      if (element.line && isNoLater(element, { line, column }) && (!found || isNoLater(found, element)))
        found = element;
    });
    return (found?.host as Element | undefined) ?? null;
  }
}

function pathTo(element: Element | null): Element[] {
  const path: Element[] = [];
  for (let at = element; at; at = at.parentElement) path.unshift(at);
  return path;
}

function labelOf(element: Element): string {
  const [name] = element.classList;
  return element.tagName + (element.id ? `#${element.id}` : name ? `.${name}` : '');
}

/** A bundler puts an underscore before the name of a class that refers to itself. */
function classNameOf(value: object | undefined): string {
  return value ? value.constructor.name.replace(/^_/, '') || 'unnamed' : 'none';
}

function describeNode(node: GraphicsNode | null): string {
  if (!node) return 'none';
  return `${classNameOf(node)}, matrix(${node.transform.map(rounded).join(' ')})`;
}

function describeRect(area: Rect | null | undefined): string {
  return area ? `${rounded(area.x)}, ${rounded(area.y)}, ${rounded(area.width)} × ${rounded(area.height)}` : 'none';
}

function rounded(value: number): number {
  return Number(value.toFixed(3));
}

function cornersOf({ x, y, width, height }: Rect): Point[] {
  return [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ];
}

function apply([a, b, c, d, e, f]: Matrix, { x, y }: Point): Point {
  return { x: a * x + c * y + e, y: b * x + d * y + f };
}
