// The operators that formulas use most. https://w3c.github.io/mathml-core/#operator-dictionary
import { parseLength } from '../../css/values/numeric.js';
import { type Box, childBoxes } from '../box.js';

export interface Operator {
  /** In pixels. */
  readonly before: number;
  readonly after: number;
  /** Whether its limits become scripts in the compact style. */
  readonly movesLimits: boolean;
}

const FENCES = '()[]{}|‖⌈⌉⌊⌋⟨⟩⟦⟧';
const WITH_LIMITS = '∑∏∐⋀⋁⋂⋃⨀⨁⨂';

/** The spaces before and after an operator between two operands, in 18ths of an em. */
const SPACINGS: readonly (readonly [string, number, number])[] = [
  [`${FENCES.replace('|', '')}\u2061\u2062\u2063\u2064_^\\′″!°`, 0, 0],
  [',;:', 0, 3],
  ['+-−/±∓÷∧∨∩∪⊕⊖⊘∖⊓⊔⊎', 4, 4],
  [`*×·⋅∘∗∙⊗⊙.%@?∫∬∭∮${WITH_LIMITS}`, 3, 3],
];

const textOf = (box: Box | string): string => (typeof box === 'string' ? box : box.children.map(textOf).join(''));

/** A length in an attribute of a MathML element, in pixels. `whole` is 100%. */
export function mathLength({ math, style }: Box, name: string, whole = 0): number | undefined {
  const text = math?.attributes[name];
  const units = { fontSize: style.fontSize, rootFontSize: style.fontSize, viewport: { width: 0, height: 0 } };
  const length = text === undefined ? undefined : parseLength(text, units);
  return length && length.px + (length.percent * whole) / 100;
}

/** The `mo` that a box is, or that it only adds scripts to. https://w3c.github.io/mathml-core/#embellished-operators */
export function coreOf(box: Box): Box | undefined {
  const name = box.math?.name ?? '';
  if (name === 'mo') return box;
  const [first, second] = box.kind === 'math' ? childBoxes(box) : [];
  const embellishes = /^m(su[bp]|under|over|multi)/.test(name) || (!second && !/^m(sqrt|ath|[ins]|text)$/.test(name));
  return first && embellishes ? coreOf(first) : undefined;
}

/** `place` is that of the operator in its row. */
export function operatorOf(core: Box, place: 'prefix' | 'infix' | 'postfix'): Operator {
  const text = textOf(core).trim();
  const attributes = core.math?.attributes ?? {};
  const form = attributes.form ?? place;
  const isAmong = (characters: string): boolean => text.length === 1 && characters.includes(text);
  const isTight = form !== 'infix' && isAmong(`${FENCES}+-−±∓¬∀∃∇∂`);
  const [, before, after] = isTight ? ['', 0, 0] : (SPACINGS.find(([characters]) => isAmong(characters)) ?? ['', 5, 5]);
  const flag = (name: string, byDefault: boolean): boolean =>
    name in attributes ? attributes[name] === 'true' : byDefault;
  return {
    before: mathLength(core, 'lspace') ?? (before * core.style.fontSize) / 18,
    after: mathLength(core, 'rspace') ?? (after * core.style.fontSize) / 18,
    movesLimits: flag('movablelimits', isAmong(WITH_LIMITS)),
  };
}
