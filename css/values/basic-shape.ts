import { translation } from '../../geometry/matrix.js';
import { type FillRule, Path } from '../../geometry/path.js';
import { parsePath } from '../../geometry/path-parser.js';
import { hasArea, type Rect, rectFromEdges } from '../../geometry/rect.js';
import { ellipsePath, polylinePath, roundedRectPath } from '../../geometry/shapes.js';
import { formatLength, type Length, parseLength, resolveLength, type UnitContext } from './numeric.js';
import { CENTER, fourSides, type Position, parsePosition } from './position.js';
import { parseEach, parseFunction, splitTopLevel, unquote, words } from './syntax.js';

type Radius = Length | 'closest-side' | 'farthest-side';

export type BasicShape =
  | { readonly kind: 'circle' | 'ellipse'; readonly radii: readonly Radius[]; readonly center: Position }
  | { readonly kind: 'inset'; readonly insets: readonly Length[]; readonly corners: readonly Position[] }
  | { readonly kind: 'polygon'; readonly rule: FillRule; readonly points: readonly Position[] }
  | { readonly kind: 'path'; readonly rule: FillRule; readonly data: string };

export function parseBasicShape(text: string, context: UnitContext): BasicShape | undefined {
  const call = parseFunction(text);
  if (!call) return undefined;
  const { name, body } = call;
  if (name === 'circle' || name === 'ellipse') return parseRound(name, words(body.toLowerCase()), context);
  if (name === 'inset' || name === 'rect' || name === 'xywh') return parseInset(name, body.toLowerCase(), context);
  const parts = splitTopLevel(body, ',');
  const rule = /^(nonzero|evenodd)$/.test(parts[0]) ? (parts.shift() as FillRule) : 'nonzero';
  if (name === 'path' && parts.length === 1) return { kind: 'path', rule, data: unquote(parts[0]) };
  const points = name === 'polygon' ? parseEach(parts, (part) => parsePosition(words(part), context)) : undefined;
  return points && { kind: 'polygon', rule, points };
}

function parseRound(kind: 'circle' | 'ellipse', items: string[], context: UnitContext): BasicShape | undefined {
  const at = items.indexOf('at');
  const center = at < 0 ? CENTER : parsePosition(items.slice(at + 1), context);
  const count = kind === 'circle' ? 1 : 2;
  const given = at < 0 ? items : items.slice(0, at);
  const radii = parseEach<Radius>(given.length > 0 ? given : Array(count).fill('closest-side'), (item) =>
    item === 'closest-side' || item === 'farthest-side' ? item : parseLength(item, context),
  );
  return center && radii?.length === count ? { kind, radii, center } : undefined;
}

function parseInset(name: string, body: string, context: UnitContext): BasicShape | undefined {
  const [edges, rounding = '0'] = body.split(/\sround\s/);
  const sides = (text: string): Length[] | undefined => {
    const lengths = parseEach(words(text), (item, side) =>
      parseLength(item === 'auto' && name === 'rect' ? (side === 1 || side === 2 ? '100%' : '0') : item, context),
    );
    return lengths && fourSides(lengths);
  };
  const [across, down = across] = splitTopLevel(rounding, '/').map(sides);
  const given = sides(edges);
  if (!given || !across || !down) return undefined;
  const remainder = (...used: Length[]): Length =>
    used.reduce((rest, part) => ({ px: rest.px - part.px, percent: rest.percent - part.percent }), {
      px: 0,
      percent: 100,
    });
  const [a, b, c, d] = given;
  const insets =
    name === 'inset'
      ? given
      : name === 'rect'
        ? [a, remainder(b), remainder(c), d]
        : [b, remainder(a, c), remainder(b, d), a];
  return { kind: 'inset', insets, corners: across.map((x, corner) => ({ x, y: down[corner] })) };
}

export function basicShapePath(shape: BasicShape, box: Rect): Path {
  const within = ({ x, y }: Position): { x: number; y: number } => ({
    x: resolveLength(x, box.width),
    y: resolveLength(y, box.height),
  });
  if (shape.kind === 'path') return parsePath(shape.data).path.transformed(translation(box.x, box.y));
  if (shape.kind === 'polygon') {
    return polylinePath(
      shape.points.map(within).flatMap(({ x, y }) => [box.x + x, box.y + y]),
      true,
    );
  }
  if (shape.kind === 'inset') {
    const [top, right, bottom, left] = shape.insets.map((inset, side) =>
      resolveLength(inset, side % 2 ? box.width : box.height),
    );
    const inner = rectFromEdges(box.x + left, box.y + top, box.x + box.width - right, box.y + box.height - bottom);
    const [a, b, c, d] = shape.corners.map(within);
    return hasArea(inner) ? roundedRectPath(inner, [a, b, c, d]) : Path.EMPTY;
  }
  const { x, y } = within(shape.center);
  const across = [x, box.width - x].map(Math.abs);
  const down = [y, box.height - y].map(Math.abs);
  const radius = (value: Radius, sides: number[], basis: number): number =>
    typeof value === 'object'
      ? resolveLength(value, basis)
      : (value === 'closest-side' ? Math.min : Math.max)(...sides);
  const round = shape.kind === 'circle';
  const rx = round
    ? radius(shape.radii[0], [...across, ...down], Math.hypot(box.width, box.height) / Math.SQRT2)
    : radius(shape.radii[0], across, box.width);
  const ry = round ? rx : radius(shape.radii[1], down, box.height);
  return rx > 0 && ry > 0 ? ellipsePath(box.x + x, box.y + y, rx, ry) : Path.EMPTY;
}

export function formatPosition({ x, y }: Position): string {
  return `${formatLength(x)} ${formatLength(y)}`;
}

export function formatBasicShape(shape: BasicShape): string {
  const list = (values: readonly Radius[]): string =>
    values.map((value) => (typeof value === 'string' ? value : formatLength(value))).join(' ');
  const rule = 'rule' in shape && shape.rule === 'evenodd' ? 'evenodd, ' : '';
  if (shape.kind === 'path') return `path(${rule}"${shape.data}")`;
  if (shape.kind === 'polygon') return `polygon(${rule}${shape.points.map(formatPosition).join(', ')})`;
  if (shape.kind !== 'inset') return `${shape.kind}(${list(shape.radii)} at ${formatPosition(shape.center)})`;
  const { insets, corners } = shape;
  return `inset(${list(insets)} round ${list(corners.map(({ x }) => x))} / ${list(corners.map(({ y }) => y))})`;
}
