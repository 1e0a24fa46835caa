import { isLink } from '../../dom/element-roles.js';
import type { SourceElement } from '../../dom/source-element.js';
import { isTarget } from '../target.js';
import { unquote } from '../values/syntax.js';
import type { Steps, Test } from './compound.js';
import { nextElement, previousElement, type Rank, rankOf, ranksOf } from './siblings.js';

const MOST_SUBTAGS = 32;

const never: Test = () => false;
const isRoot: Test = ({ parent }) => !parent;
const isLast = ({ position, among }: Rank): boolean => position === among.count;

/** https://drafts.csswg.org/selectors-4/#the-empty-pseudo */
function isEmpty({ firstChild }: SourceElement): boolean {
  for (let node = firstChild; node; node = node.nextSibling) {
    if (node.kind === 'element' || (node.kind === 'text' && /[^ \t\r\n]/.test(node.data))) return false;
  }
  return true;
}

/** Those that take no argument. */
export const PSEUDO_CLASSES = new Map<string, Test>(
  Object.entries<Test>({
    root: isRoot,
    scope: isRoot,
    empty: isEmpty,
    'first-child': (element) => !previousElement(element),
    'last-child': (element) => !nextElement(element),
    'only-child': (element) => !previousElement(element) && !nextElement(element),
    'first-of-type': (element) => rankOf(element, true).position === 1,
    'last-of-type': (element) => isLast(rankOf(element, true)),
    'only-of-type': (element) => rankOf(element, true).among.count === 1,
    hover: (element) => element.hasState('hover'),
    active: (element) => element.hasState('active'),
    focus: (element) => element.hasState('focus'),
    'focus-visible': (element) => element.hasState('focus'),
    'focus-within': (element) => element.hasState('focus-within'),
    link: isLink,
    'any-link': isLink,
    defined: () => true,
    visited: never,
    target: isTarget,
    fullscreen: never,
    modal: never,
    'popover-open': never,
    autofill: never,
    indeterminate: never,
    invalid: never,
    'user-invalid': never,
  }),
);

/** The states of form controls, as their markup sets them. */
export const FORM_PSEUDO_CLASSES = new Map(
  Object.entries({
    checked: 'input[checked],option[selected]',
    disabled: ':is(button,fieldset,input,optgroup,option,select,textarea)[disabled]',
    enabled: ':is(button,fieldset,input,optgroup,option,select,textarea):not([disabled])',
    required: ':is(input,select,textarea)[required]',
    optional: ':is(input,select,textarea):not([required])',
    'read-write': ':is(input,textarea):not([readonly],[disabled])',
    'read-only': ':not(:read-write)',
    'placeholder-shown': 'input[placeholder]:not([value])',
    open: ':is(details,dialog)[open]',
  }),
);

/** The positions `first`, `first + step`, and so on. */
export interface Nth {
  readonly step: number;
  readonly first: number;
}

/** https://drafts.csswg.org/css-syntax/#anb-microsyntax */
export function parseNth(written: string): Nth | undefined {
  const text = written.trim().toLowerCase();
  if (text === 'odd' || text === 'even') return { step: 2, first: text === 'odd' ? 1 : 2 };
  if (/^[+-]?\d+$/.test(text)) return { step: 0, first: Number(text) };
  const [whole, stepSign, step, sign = '', first = '0'] = /^([+-]?)(\d*)n(?:\s*([+-])\s*(\d+))?$/.exec(text) ?? [];
  return whole ? { step: Number(stepSign + (step || '1')), first: Number(sign + first) } : undefined;
}

export function nthTest({ step, first }: Nth, counted: 'all' | 'type' | Test, fromEnd: boolean, steps: Steps): Test {
  const holds = (rank: Rank | undefined): boolean => {
    const position = !rank ? 1 : fromEnd ? rank.among.count - rank.position + 1 : rank.position;
    return position === first || ((position - first) / step > 0 && (position - first) % step === 0);
  };
  if (typeof counted === 'string') return (element) => holds(rankOf(element, counted === 'type'));
  const ranksIn = steps.remembering(({ children }) => {
    steps.keep(children.length);
    return ranksOf(children, counted);
  });
  return (element) => counted(element) && holds(element.parent ? ranksIn(element.parent).get(element) : undefined);
}

/** https://drafts.csswg.org/selectors-4/#the-lang-pseudo */
export function languageTest(argument: string): Test {
  const ranges = argument.split(',').map((range) => unquote(range.trim()).toLowerCase().split('-'));
  return (element) => {
    let language: string | undefined;
    for (let at: SourceElement | null = element; at && language === undefined; at = at.parent) {
      language = at.attributes.get('xml:lang') ?? at.attributes.get('lang');
    }
    const subtags = (language ?? '').toLowerCase().split('-', MOST_SUBTAGS);
    return ranges.some((range) => isInRange(subtags, range));
  };
}

/** https://www.rfc-editor.org/rfc/rfc4647#section-3.3.2 */
function isInRange([primary, ...subtags]: string[], [first, ...wanted]: string[]): boolean {
  if (first === '*' ? primary === '' : first !== primary) return false;
  const left = wanted.filter((subtag) => subtag !== '*');
  for (const subtag of subtags) {
    if (subtag === left[0]) left.shift();
    else if (subtag.length === 1) break;
  }
  return left.length === 0;
}
