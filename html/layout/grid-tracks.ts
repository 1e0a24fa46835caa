// https://drafts.csswg.org/css-grid/#algo-track-sizing
import type { TrackBreadth } from '../../css/values/grid.js';
import { most, resolve, sum } from './box-model.js';
import type { Span, Tracks } from './grid-placement.js';

/** What one item asks of the tracks that it spans, margins included. */
export interface Claim {
  readonly span: Span;
  min(): number;
  max(): number;
  /** The size below which it does not shrink. With `automatic`, its content counts up to that size. */
  least(automatic: number | undefined): number;
}

/** The size of the container, or the intrinsic size that is being looked for. */
export type TrackRoom = number | 'min-content' | 'max-content';

interface Track {
  readonly min: number | string;
  readonly max: number | string;
  readonly fr: number | undefined;
  readonly fit: number;
  base: number;
  limit: number;
  /** Whether its limit has only just become finite, and may still grow freely. */
  isOpen?: boolean;
}

const isIntrinsic = (breadth: number | string): boolean => typeof breadth === 'string' && breadth !== 'flex';

/** The size of each track. With `stretches`, those of size `auto` share the room that is left. */
export function sizeTracks(
  sizes: Tracks,
  claims: readonly Claim[],
  room: TrackRoom,
  gap: number,
  stretches: boolean,
): number[] {
  const basis = typeof room === 'number' ? room : undefined;
  const breadthOf = (breadth: TrackBreadth): number | string =>
    typeof breadth === 'string' ? breadth : (resolve(breadth, basis) ?? 'auto');
  const tracks = sizes.map((size): Track => {
    if (!size) return { min: 0, max: 0, fr: undefined, fit: Infinity, base: 0, limit: 0 };
    const fr = typeof size.max === 'object' && 'fr' in size.max ? size.max.fr : undefined;
    const [min, max] = [breadthOf(size.min), fr === undefined ? breadthOf(size.max as TrackBreadth) : 'flex'];
    const base = typeof min === 'number' ? min : 0;
    const limit = typeof max === 'number' ? Math.max(base, max) : Infinity;
    return { min, max, fr, fit: resolve(size.fit ?? null, basis) ?? Infinity, base, limit };
  });
  const spanned = claims.map((claim) => {
    const covered = tracks.slice(...claim.span);
    return { claim, covered, gaps: gap * (covered.length - 1), isFlexible: covered.some(({ fr }) => fr !== undefined) };
  });
  const rigid = spanned.filter(({ isFlexible }) => !isFlexible);
  for (const count of [...new Set(rigid.map(({ covered }) => covered.length))].sort((a, b) => a - b))
    fitContent(rigid.filter(({ covered }) => covered.length === count));
  fitContent(spanned.filter(({ isFlexible }) => isFlexible));
  for (const track of tracks) if (track.limit === Infinity) track.limit = track.base;

  const gaps = gap * Math.max(0, sizes.filter(Boolean).length - 1);
  const spare = (): number =>
    (basis ?? (room === 'max-content' ? Infinity : 0)) - gaps - sum(tracks.map(({ base }) => base));
  const growth = shareOut(
    spare(),
    tracks.map(({ base, limit }) => limit - base),
  );
  for (const [index, track] of tracks.entries()) track.base += growth[index];
  if (room !== 'min-content' && tracks.some(({ fr }) => fr)) {
    const unit =
      basis === undefined
        ? most([
            ...tracks.map(({ base, fr }) => (fr === undefined ? 0 : base / Math.max(1, fr))),
            ...spanned.map((one) => (one.isFlexible ? sizeOfFr(one.covered, one.claim.max() - one.gaps) : 0)),
          ])
        : sizeOfFr(tracks, basis - gaps);
    for (const track of tracks) track.base = Math.max(track.base, (track.fr ?? 0) * unit);
  }
  const automatic = tracks.filter(({ max }) => max === 'auto');
  const extra = stretches && basis !== undefined ? Math.max(0, spare()) : 0;
  for (const track of automatic) track.base += extra / automatic.length;
  return tracks.map(({ base }) => base);
}

interface Spanning {
  readonly claim: Claim;
  readonly covered: readonly Track[];
  readonly gaps: number;
  readonly isFlexible: boolean;
}

/** https://drafts.csswg.org/css-grid/#algo-content, for items that span equally many tracks. */
function fitContent(group: readonly Spanning[]): void {
  const least = ({ claim, covered, gaps, isFlexible }: Spanning): number => {
    // https://drafts.csswg.org/css-grid/#min-size-auto
    if (!covered.some(({ min }) => min === 'auto') || (isFlexible && covered.length > 1)) return claim.least(undefined);
    return claim.least(gaps + sum(covered.map(({ max }) => (typeof max === 'number' ? max : Infinity))));
  };
  grow(
    group,
    'base',
    ({ min }) => isIntrinsic(min),
    least,
    ({ max }) => isIntrinsic(max),
  );
  grow(
    group,
    'base',
    ({ min }) => String(min).endsWith('content'),
    ({ claim }) => claim.min(),
    ({ max }) => isIntrinsic(max),
  );
  const takesAll = ({ max }: Track): boolean => max === 'auto' || max === 'max-content';
  grow(
    group,
    'base',
    ({ min }) => min === 'max-content',
    ({ claim }) => claim.max(),
    takesAll,
  );
  const covered = group.flatMap((one) => one.covered);
  for (const track of covered) track.limit = Math.max(track.limit, track.base);
  grow(
    group,
    'limit',
    ({ max }) => isIntrinsic(max),
    ({ claim }) => claim.min(),
    () => true,
  );
  grow(
    group,
    'limit',
    takesAll,
    ({ claim }) => claim.max(),
    () => true,
  );
  for (const track of covered) {
    track.isOpen = false;
    if (track.limit < Infinity) track.limit = Math.max(track.base, Math.min(track.limit, track.fit));
  }
}

/** https://drafts.csswg.org/css-grid/#extra-space */
function grow(
  group: readonly Spanning[],
  size: 'base' | 'limit',
  isAffected: (track: Track) => boolean,
  needOf: (one: Spanning) => number,
  mayExceed: (track: Track) => boolean,
): void {
  const current = (track: Track): number => (track[size] === Infinity ? track.base : track[size]);
  const planned = new Map<Track, number>();
  for (const one of group) {
    const affected = one.covered.filter((track) => isAffected(track) && (!one.isFlexible || track.fr !== undefined));
    if (affected.length === 0) continue;
    const extra = Math.max(0, needOf(one) - one.gaps - sum(one.covered.map(current)));
    const factors = sum(affected.map(({ fr }) => fr ?? 0));
    const capOf = (track: Track): number => Math.min(track.isOpen ? Infinity : track.limit, track.fit) - current(track);
    const shares =
      factors > 0 ? affected.map(({ fr = 0 }) => (extra * fr) / factors) : shareOut(extra, affected.map(capOf));
    const takers = affected.some(mayExceed) ? affected.filter(mayExceed) : affected;
    const rest = (extra - sum(shares)) / takers.length;
    for (const [index, track] of affected.entries())
      planned.set(track, Math.max(planned.get(track) ?? 0, shares[index] + (takers.includes(track) ? rest : 0)));
  }
  for (const [track, increase] of planned) {
    if (size === 'limit' && track.limit === Infinity) track.isOpen = true;
    track[size] = current(track) + increase;
  }
}

/** Equal shares of an amount, but none above its cap. */
function shareOut(amount: number, caps: readonly number[]): number[] {
  const shares = caps.map(() => 0);
  let left = Math.max(0, amount);
  for (const [rank, index] of [...caps.keys()].sort((a, b) => caps[a] - caps[b] || 0).entries()) {
    shares[index] = Math.max(0, Math.min(caps[index], left / (caps.length - rank)));
    left -= shares[index];
  }
  return shares;
}

/** https://drafts.csswg.org/css-grid/#algo-find-fr-size */
function sizeOfFr(tracks: readonly Track[], room: number): number {
  const all = sum(tracks.map(({ base }) => base));
  for (let flexible = tracks.filter(({ fr }) => fr !== undefined); ; ) {
    const unit =
      (room - all + sum(flexible.map(({ base }) => base))) / Math.max(1, sum(flexible.map(({ fr }) => fr ?? 0)));
    const still = flexible.filter(({ base, fr = 0 }) => fr * unit >= base);
    if (still.length === flexible.length) return unit;
    flexible = still;
  }
}
