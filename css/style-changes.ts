import { LONGHANDS } from './properties/table.js';

/** What an edit outdates, as bits that add up. */
export const Change = {
  none: 0,
  /** Nothing that the built-in bridges draw, though an extension may read it. */
  other: 1,
  /** The node's transform or effects. */
  placement: 2,
  /** How an outline is filled, stroked and marked. */
  paint: 4,
  /** The outline itself, or a text's layout. */
  geometry: 8,
  /** The styles of the children. */
  children: 16,
  /** All of the node itself. */
  node: 15,
} as const;

const PAINTS_NOTHING = /^(cursor$|animation-|transition-)/;
const PLACES = /^(opacity|transform(-origin|-box)?|translate|rotate|scale|offset-(distance|rotate|anchor|position))$/;
const PAINTS = /^((fill|stroke|marker)(-.+)?|paint-order|visibility|pointer-events|shape-rendering)$/;
const EFFECTS = /^(color|clip-path|mask-.+|filter|mix-blend-mode|isolation)$/;

let changes: Uint8Array | undefined;

/** What a new value of a longhand outdates. One that is not named here outdates the whole node. */
export function changeOfLonghand(index: number): number {
  changes ??= Uint8Array.from(LONGHANDS, ({ name, inherited }) => {
    // Whoever reads `cursor` inherits it on the spot.
    if (PAINTS_NOTHING.test(name)) return Change.other;
    // `display` decides whether animations run further down.
    const below = inherited || name === 'display' ? Change.children : Change.none;
    if (PLACES.test(name)) return Change.other | Change.placement;
    if (PAINTS.test(name)) return Change.other | Change.paint | below;
    return (EFFECTS.test(name) ? Change.node & ~Change.geometry : Change.node) | below;
  });
  return changes[index];
}
