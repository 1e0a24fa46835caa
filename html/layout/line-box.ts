import { getOrCreate } from '../../core/collections.js';
import { rect } from '../../geometry/rect.js';
import type { Cluster } from '../../text/shaping/shape-text.js';
import { lineMetrics } from '../../text/shaping/text-style.js';
import type { Box, Side } from '../box.js';
import { frameOf, marginsOf, snapUp } from './box-model.js';
import type { Fragment, FragmentChild, Placed, Room } from './fragment.js';
import { dropOf, type Reach, reachOf } from './line-heights.js';
import { hasEdge, type InlineScope, type ParagraphItem } from './paragraph-items.js';

export interface LineBoxItem extends ParagraphItem {
  readonly fragment?: Fragment;
  /** An ellipsis takes no part in the height of its line. */
  readonly isEllipsis?: boolean;
}

/** What shares one baseline: the line, or a box that is aligned with its top or bottom, with all inside that. */
interface Tier {
  readonly edge: string;
  above: number;
  below: number;
}

/** An inline box on one line. */
interface Extent {
  readonly tier: Tier;
  readonly drop: number;
  /** Each is made once the baselines are known. */
  readonly parts: (() => FragmentChild)[];
  left: number;
  right: number;
  opens: boolean;
  closes: boolean;
}

/** Whether a line takes no room. https://drafts.csswg.org/css2/#phantom-line-box */
export const isEmptyLine = (items: readonly ParagraphItem[]): boolean =>
  !items.some(({ cluster, advance }) => cluster || advance !== 0);

function objectReach({ box, height, firstBaseline, lastBaseline }: Fragment, room: Room): Reach {
  const margins = marginsOf(box, room.width);
  const baseline = box.kind === 'blocks' || box.kind === 'paragraph' ? lastBaseline : firstBaseline;
  const above = margins.top + (baseline ?? height + (box.control || box.kind === 'flex' ? 0 : margins.bottom));
  return { above, below: height + margins.height - above };
}

/** Places one line, whose items run from left to right, and adds what it holds to `children`. */
export function placeLine(
  paragraph: Box,
  line: readonly LineBoxItem[],
  left: number,
  top: number,
  room: Room,
  children: FragmentChild[],
): Reach {
  const whole: Tier = { edge: '', ...reachOf(paragraph) };
  const tiers: Tier[] = [];
  const include = (tier: Tier, reach: Reach, drop: number): void => {
    tier.above = Math.max(tier.above, reach.above - drop);
    tier.below = Math.max(tier.below, reach.below + drop);
  };
  const align = (box: Box, reach: Reach, scope: InlineScope): { tier: Tier; drop: number } => {
    const edge = box.style.verticalAlign;
    if (edge === 'top' || edge === 'bottom') return { tier: tiers[tiers.push({ edge, ...reach }) - 1], drop: 0 };
    const outer = extentOf(scope);
    const drop = outer.drop + dropOf(box, reach, scope.box);
    include(outer.tier, reach, drop);
    return { tier: outer.tier, drop };
  };
  const isEmpty = isEmptyLine(line);
  const baselineOf = ({ tier, drop }: { tier: Tier; drop: number }): number =>
    top + drop + (tier.edge === 'bottom' ? whole.above + whole.below - tier.below : tier.above);
  const extents = new Map<InlineScope, Extent>();
  const extentOf = (scope: InlineScope): Extent =>
    getOrCreate(extents, scope, () => {
      const { box, parent } = scope;
      const place = parent ? align(box, reachOf(box), parent) : { tier: whole, drop: 0 };
      const extent: Extent = { ...place, parts: [], left: Infinity, right: -Infinity, opens: false, closes: false };
      if (parent)
        extentOf(parent).parts.push(() => inlineFragment(box, extent, isEmpty ? null : baselineOf(extent), top, room));
      return extent;
    });
  let run: { scope: InlineScope; clusters: Cluster[] } | undefined;
  let pen = left;
  let followsContent = false;
  for (const { role, scope, advance, cluster, fragment, object, isEllipsis } of line) {
    const extent = extentOf(scope);
    const { box } = scope;
    const x = pen;
    pen += advance;
    for (let at: InlineScope | null = scope; at; at = at.parent) {
      const outer = extentOf(at);
      [outer.left, outer.right] = [Math.min(outer.left, x), Math.max(outer.right, pen)];
    }
    extent.opens ||= role === 'open' && hasEdge(box, role);
    extent.closes ||= role === 'close' && hasEdge(box, role);
    if (role === 'absolute' && object) {
      const isInline = object.style.display.startsWith('inline');
      const isBelow = followsContent && !isInline;
      extent.parts.push(() => ({
        absolute: object,
        area: rect(isInline ? x : 0, isBelow ? top + whole.above + whole.below : top, isInline ? 0 : room.width, 0),
        share: { x: Number(paragraph.style.direction === 'rtl'), y: 0 },
      }));
    } else if (role === 'object' && fragment) {
      const reach = objectReach(fragment, room);
      const place = align(fragment.box, reach, scope);
      const margins = marginsOf(fragment.box, room.width);
      extent.parts.push(() => ({ fragment, x: x + margins.left, y: baselineOf(place) - reach.above + margins.top }));
      run = undefined;
    } else if (cluster) {
      if (!isEllipsis && box.style.lineHeight === 'normal' && cluster.font !== box.text.fonts.primary)
        include(extent.tier, reachOf(box, lineMetrics(box.text, cluster.font)), extent.drop);
      if (run?.scope !== scope) {
        const clusters: Cluster[] = [];
        run = { scope, clusters };
        extent.parts.push(() => ({ box, clusters, baseline: baselineOf(extent) }));
      }
      // An upright glyph stands on the middle of the line.
      const { ascent = 0, descent = 0 } = cluster.upright ? lineMetrics(box.text) : {};
      run.clusters.push({ ...cluster, advance, frame: [1, 0, 0, 1, x, (descent - ascent) / 2] });
    }
    followsContent ||= cluster !== undefined;
  }
  for (const { edge, above, below } of tiers)
    whole[edge === 'top' ? 'below' : 'above'] += Math.max(0, above + below - whole.above - whole.below);
  for (const [{ parent }, { parts }] of extents) if (!parent) for (const part of parts) children.push(part());
  return whole;
}

/** Its children keep the coordinates of the paragraph. An empty line has no baseline. */
function inlineFragment(box: Box, extent: Extent, baseline: number | null, top: number, room: Room): Placed {
  const { ascent, descent } = lineMetrics(box.text);
  const [frame, margins] = [frameOf(box), marginsOf(box)];
  const [hasLeft, hasRight] =
    box.style.direction === 'ltr' ? [extent.opens, extent.closes] : [extent.closes, extent.opens];
  const x = extent.left + (hasLeft ? margins.left : 0);
  const y = baseline === null ? top : baseline - ascent - frame.top;
  const open: Side[] = [...(hasLeft ? [] : ['Left' as const]), ...(hasRight ? [] : ['Right' as const])];
  const width = snapUp(extent.right - (hasRight ? margins.right : 0) - x);
  const height = baseline === null ? 0 : ascent + descent + frame.height;
  const children = extent.parts.map((part) => part());
  return { fragment: { box, room, width, height, inset: { x: -x, y: -y }, children, open }, x, y };
}
