import { degrees, type Point, transformPoint } from '../../geometry/matrix.js';
import { type Rect, rect, transformRect } from '../../geometry/rect.js';
import type { Cluster } from '../shaping/shape-text.js';
import { type LineMetrics, lineMetrics } from '../shaping/text-style.js';
import type { TextLayout } from './layout-text.js';

/** Where one UTF-16 unit is, in the text's user space. The units of one code point share all but `advance`. */
export interface CharacterGeometry {
  readonly start: Point;
  readonly end: Point;
  /** 0 for the second unit of a code point, and for a mark. */
  readonly advance: number;
  /** In degrees. */
  readonly rotation: number;
  /** The bounds of its cell. */
  readonly extent: Rect;
  /** Whether it has fallen off its path. */
  readonly hidden: boolean;
}

/** A cluster's cell, in the space of its frame. */
export function cellOf({ advance, upright }: Cluster, { ascent, descent }: LineMetrics): Rect {
  return rect(Math.min(0, advance), upright ? -(ascent + descent) / 2 : -ascent, Math.abs(advance), ascent + descent);
}

const CHARACTER = /.(?:[\p{M}\p{Emoji_Modifier}]|\u200d\p{Extended_Pictographic}?)*/gsu;

/** One entry for each UTF-16 unit of the text. The letters of a ligature share its advance evenly. */
export function measureCharacters({ content, clusters, hidden }: TextLayout): CharacterGeometry[] {
  const metrics = content.runs.map(({ style }) => lineMetrics(style));
  return clusters.flatMap((cluster) => {
    const { frame, level, upright } = cluster;
    const cell = cellOf(cluster, metrics[cluster.run]);
    const characters = content.text.slice(cluster.start, cluster.end).match(CHARACTER) ?? [];
    const width = cluster.advance / characters.length;
    const baseline = upright ? 0 : -content.runs[cluster.run].baseline;
    const rotation = degrees(Math.atan2(frame[1], frame[0])) - (upright ? 90 : 0);
    return characters.flatMap((character, index) => {
      const [from, to] = level & 1 ? [characters.length - index, characters.length - index - 1] : [index, index + 1];
      const geometry: CharacterGeometry = {
        start: transformPoint(frame, from * width, baseline),
        end: transformPoint(frame, to * width, baseline),
        advance: width * Math.hypot(frame[0], frame[1]),
        rotation,
        extent: transformRect(frame, rect(Math.min(from * width, to * width), cell.y, Math.abs(width), cell.height)),
        hidden: hidden.has(cluster),
      };
      return Array.from({ length: character.length }, (_, unit) =>
        unit === 0 ? geometry : { ...geometry, advance: 0 },
      );
    });
  });
}
