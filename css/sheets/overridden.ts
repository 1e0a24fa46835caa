import type { Budget } from '../../core/budget.js';
import { getOrCreate } from '../../core/collections.js';
import type { Declaration } from '../declaration.js';
import { longhandNamed } from '../properties/table.js';
import { accepts } from './conditions.js';
import type { StyleRule } from './rule-set.js';
import type { Selector } from './selector.js';

/** Up to this many rules with one selector are left as they are. */
const FEW_REPEATS = 4;

/**
 * Drops what a later rule with the same selector always overrides. A sheet of icons repeats `.a {}` once for each, and
 * every element would otherwise match them all.
 */
export function withoutOverridden(rules: readonly StyleRule[], budget: Budget): readonly StyleRule[] {
  const counts = new Map<Selector, number>();
  for (const { selector } of rules) counts.set(selector, (counts.get(selector) ?? 0) + 1);
  const settled = new Map<Selector, Set<string>>();
  return rules.toReversed().flatMap((rule) => {
    if ((counts.get(rule.selector) ?? 0) <= FEW_REPEATS) return rule;
    const later = getOrCreate(settled, rule.selector, () => new Set());
    const counting = rule.declarations.toReversed().filter((declaration) => {
      const slot = `${rule.origin} ${rule.layer} ${declaration.important} ${declaration.name}`;
      const exactly = `${slot}:${declaration.value}`;
      budget.tick();
      if (later.has(slot) || later.has(exactly)) return false;
      budget.allocate(SLOT_BYTES);
      later.add(alwaysApplies(declaration) ? slot : exactly);
      return true;
    });
    return counting.length === 0 ? [] : { ...rule, declarations: counting.reverse() };
  });
}

const SLOT_BYTES = 150;
/** A longer value is not worth parsing to find out. */
const LONGEST_VALUE = 1000;

/** An invalid value yields to the one before it. */
function alwaysApplies({ name, value }: Declaration): boolean {
  const longhand = longhandNamed(name);
  return longhand ? value !== '' && value.length < LONGEST_VALUE && accepts(longhand, value) : name.startsWith('--');
}
