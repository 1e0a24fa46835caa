import type { Keyframe } from '../../../anim/effects/keyframes.js';
import type { Composite } from '../../../anim/effects/mix-property.js';
import { getOrCreate } from '../../../core/collections.js';
import { quote } from '../../../core/diagnostics.js';
import { type Easing, parseEasing } from '../../../css/properties/animation-easing.js';
import type { AtRule, RuleSet } from '../../../css/sheets/rule-set.js';
import { parseFraction } from '../../../css/values/numeric.js';
import { parseEach, splitTopLevel, unquote } from '../../../css/values/syntax.js';
import type { BridgeContext } from '../../bridge-context.js';

/** The `@keyframes` of one set of rules. */
export class KeyframesRules {
  readonly rules: RuleSet;
  readonly #context: BridgeContext;
  readonly #byName = new Map<string, AtRule>();
  readonly #read = new Map<string, readonly Keyframe[]>();

  constructor(context: BridgeContext) {
    this.#context = context;
    this.rules = context.styles.rules;
    for (const rule of this.rules.atRules) if (rule.name === 'keyframes') this.#byName.set(unquote(rule.prelude), rule);
  }

  get isEmpty(): boolean {
    return this.#byName.size === 0;
  }

  /** `easing` is for the keyframes that have none of their own. */
  named(name: string, easing: Easing): readonly Keyframe[] | undefined {
    const rule = this.#byName.get(name);
    return rule && getOrCreate(this.#read, `${easing.text}\0${name}`, () => this.#keyframesOf(rule, easing));
  }

  #keyframesOf({ rules, source }: AtRule, defaultEasing: Easing): Keyframe[] {
    const merged = new Map<string, Keyframe & { values: Map<string, string> }>();
    for (const { prelude, declarations } of rules) {
      const offsets = parseEach(splitTopLevel(prelude.toLowerCase(), ','), parseOffset);
      if (!offsets)
        this.#context.warn(
          'bad-css',
          `The keyframe ${quote(prelude)} is skipped: it is not a percentage from 0 to 100`,
          source.owner,
        );
      const own = declarations.filter(({ important }) => !important);
      const setting = (suffix: string): string => own.findLast(({ name }) => name.endsWith(suffix))?.value ?? '';
      const easing = parseEasing(setting('animation-timing-function')) ?? defaultEasing;
      const composite = (['replace', 'add', 'accumulate'] as Composite[]).find(
        (how) => how === setting('animation-composition'),
      );
      for (const offset of offsets ?? []) {
        const { values } = getOrCreate(merged, `${offset} ${easing.text} ${composite}`, () => ({
          offset,
          easing,
          composite,
          values: new Map(),
        }));
        for (const { name, value } of own) {
          this.#context.userAgent.budget.spend('animationIntervals', 1, source.owner);
          values.delete(name);
          values.set(name, value);
        }
      }
    }
    return [...merged.values()].sort((a, b) => a.offset - b.offset);
  }
}

function parseOffset(text: string): number | undefined {
  const offset = text === 'from' ? 0 : text === 'to' ? 1 : text.endsWith('%') ? parseFraction(text) : undefined;
  return offset !== undefined && offset >= 0 && offset <= 1 ? offset : undefined;
}
