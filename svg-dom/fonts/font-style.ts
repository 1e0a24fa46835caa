import type { BridgeContext } from '../../bridge/bridge-context.js';
import { computeStyle } from '../../css/compute-style.js';
import { type ComputedStyle, initialStyle } from '../../css/computed-style.js';

/** The style that some declarations give by themselves, or `undefined` if one is invalid. It reads no style sheet. */
export function standaloneStyle(
  context: BridgeContext,
  values: Readonly<Record<string, string>>,
  parent: ComputedStyle = initialStyle(),
): ComputedStyle | undefined {
  let isValid = !/^\s*(inherit|initial|unset|revert.*)\s*$|var\(/i.test(values.font ?? '');
  const declarations = Object.entries(values).map(([name, value]) => ({ name, value: value.trim() }));
  const style = computeStyle(declarations, parent, {
    rootFontSize: 16,
    viewport: context.windowSize,
    colorScheme: 'light',
    budget: context.userAgent.budget,
    registry: new Map(),
    warn() {
      isValid = false;
    },
  });
  return isValid ? style : undefined;
}
