import { getOrCreate } from '../../core/collections.js';
import type { SourceElement } from '../../dom/source-element.js';

/** Where an element stands among some of its siblings, from 1. */
export interface Rank {
  readonly position: number;
  readonly among: { count: number };
}

export type Ranks = Map<SourceElement, Rank>;

// An element gets a new list of children when they change, so what is kept under the list is never stale.
const AMONG_ALL = new WeakMap<readonly SourceElement[], Ranks>();
const AMONG_TYPE = new WeakMap<readonly SourceElement[], Ranks>();

/** Ranks each element among those that `groupOf` puts with it. */
export function ranksOf(siblings: readonly SourceElement[], groupOf: (element: SourceElement) => unknown): Ranks {
  const ranks: Ranks = new Map();
  const groups = new Map<unknown, Rank['among']>();
  for (const sibling of siblings) {
    const among = getOrCreate(groups, groupOf(sibling), () => ({ count: 0 }));
    ranks.set(sibling, { position: ++among.count, among });
  }
  return ranks;
}

const ALONE: Rank = { position: 1, among: { count: 1 } };

export function rankOf(element: SourceElement, byType: boolean): Rank {
  const siblings = element.parent?.children;
  if (!siblings || siblings.length === 1) return ALONE;
  const rank = (): Ranks => ranksOf(siblings, ({ localName }) => byType && localName);
  return getOrCreate(byType ? AMONG_TYPE : AMONG_ALL, siblings, rank).get(element) ?? ALONE;
}

export function positionOf(element: SourceElement): number {
  return rankOf(element, false).position;
}

export function previousElement(element: SourceElement): SourceElement | null {
  let node = element.previousSibling;
  while (node && node.kind !== 'element') node = node.previousSibling;
  return node;
}

export function nextElement(element: SourceElement): SourceElement | null {
  let node = element.nextSibling;
  while (node && node.kind !== 'element') node = node.nextSibling;
  return node;
}
