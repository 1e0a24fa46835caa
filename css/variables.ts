import type { Budget } from '../core/budget.js';
import type { CustomProperties } from './computed-style.js';
import type { Declaration } from './declaration.js';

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

/** An element's custom properties. Those in a cycle have no value. `declarations` run from weakest to strongest. */
export function resolveCustomProperties(
  declarations: readonly Declaration[],
  inherited: CustomProperties,
  budget: Budget,
): CustomProperties {
  if (!declarations.some(({ name }) => name.startsWith('--'))) return inherited;
  const pending = new Map<string, string>();
  for (const { name, value } of declarations) if (name.startsWith('--')) pending.set(name, value);
  const resolved = new Map(inherited);
  let depth = 0;
  const lookUp = (name: string): string | undefined => {
    const text = pending.get(name);
    if (text === undefined) return resolved.get(name);
    pending.delete(name);
    if (text === 'inherit' || text === 'unset') return resolved.get(name);
    resolved.delete(name);
    const value =
      text === 'initial' || ++depth > DEEPEST_REFERENCE ? undefined : substituteVariables(text, lookUp, budget);
    if (text !== 'initial') depth--;
    if (value !== undefined) resolved.set(name, value);
    return value;
  };
  for (const name of pending.keys()) lookUp(name);
  return resolved;
}
