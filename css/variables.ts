import type { Budget } from '../core/budget.js';
import type { CustomProperties } from './computed-style.js';
import type { Declaration } from './declaration.js';
import { computeRegistered, type Registry } from './registered-properties.js';
import type { ColorContext } from './values/color.js';
import type { UnitContext } from './values/numeric.js';

const DEEPEST_REFERENCE = 128;

/** Replaces each `var()`. Gives `undefined` when one has neither a value nor a fallback. */
export function substituteVariables(
  text: string,
  lookUp: (name: string) => string | undefined,
  budget: Budget,
  depth = 0,
): string | undefined {
  const opening = /\bvar\(\s*(--[^\s,()]*)\s*,?/gi;
  let result = '';
  let copied = 0;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    let end = opening.lastIndex;
    for (let open = 1; end < text.length; end++) {
      if (text[end] === '(') open++;
      else if (text[end] === ')' && --open === 0) break;
    }
    let value = lookUp(match[1]);
    if (value === undefined && match[0].endsWith(',') && depth < DEEPEST_REFERENCE) {
      value = substituteVariables(text.slice(opening.lastIndex, end), lookUp, budget, depth + 1);
    }
    if (value === undefined) return undefined;
    result += text.slice(copied, match.index) + value;
    budget.spend('variableExpansion', value.length);
    copied = opening.lastIndex = end + 1;
  }
  return (result + text.slice(copied)).trim();
}

/** What an element has before its own declarations, where registered properties start at their initial values. */
function startingValues(inherited: CustomProperties, registry: Registry): CustomProperties {
  let values: Map<string, string> | undefined;
  for (const [name, { inherits, initial }] of registry) {
    if (inherited.get(name) === initial || (inherits && inherited.has(name))) continue;
    values ??= new Map(inherited);
    if (initial === undefined) values.delete(name);
    else values.set(name, initial);
  }
  return values ?? inherited;
}

export interface VariableEnvironment {
  readonly budget: Budget;
  readonly registry: Registry;
}

/**
 * An element's custom properties. Those in a cycle have no value. `declarations` run from weakest to strongest, and
 * `contextOf` gives what the values of registered ones are computed against.
 */
export function resolveCustomProperties(
  declarations: readonly Declaration[],
  inherited: CustomProperties,
  { budget, registry }: VariableEnvironment,
  contextOf: () => UnitContext & ColorContext,
): CustomProperties {
  const starting = startingValues(inherited, registry);
  if (!declarations.some(({ name }) => name.startsWith('--'))) return starting;
  const pending = new Map<string, string>();
  for (const { name, value } of declarations) if (name.startsWith('--')) pending.set(name, value);
  const resolved = new Map(starting);
  let depth = 0;
  const compute = (name: string, text: string): string | undefined => {
    const registered = registry.get(name);
    if (text === 'inherit') return inherited.get(name) ?? registered?.initial;
    if (text === 'initial') return registered?.initial;
    if (text === 'unset' || text === 'revert' || text === 'revert-layer') return starting.get(name);
    const value = ++depth > DEEPEST_REFERENCE ? undefined : substituteVariables(text, lookUp, budget);
    depth--;
    if (!registered || registered.syntax === '*') return value;
    return (value && computeRegistered(registered.syntax, value, contextOf())) || starting.get(name);
  };
  const lookUp = (name: string): string | undefined => {
    const text = pending.get(name);
    if (text === undefined) return resolved.get(name);
    pending.delete(name);
    resolved.delete(name);
    const value = compute(name, text);
    if (value !== undefined) resolved.set(name, value);
    return value;
  };
  for (const name of pending.keys()) lookUp(name);
  return resolved;
}
