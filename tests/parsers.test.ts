// Property tests for the small parsers. The large ones have theirs beside their other tests.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseClockValue } from '../anim/timing/clock-value.js';
import { parseTime } from '../anim/timing/time.js';
import { parseTiming } from '../anim/timing/timing.js';
import { Budget } from '../core/budget.js';
import { parseEasing } from '../css/properties/animation-easing.js';
import { isSupported, matchesMedia } from '../css/sheets/conditions.js';
import { parseNth } from '../css/sheets/pseudo-classes.js';
import { parseTransformAttribute } from '../css/values/transform.js';
import { decodeText } from '../dom/xml/decode-text.js';
import { parseXml } from '../dom/xml/parse-xml.js';
import { multiply } from '../geometry/matrix.js';

const SEEDED = { seed: 29, numRuns: 300 };
const soupOf = (pieces: string) =>
  fc.array(fc.constantFrom(...pieces.split('|')), { maxLength: 7 }).map((all) => all.join(''));

test('a clock value means the same in each of its forms', () => {
  fc.assert(
    fc.property(fc.nat(99), fc.nat(59), fc.nat(59), (hours, minutes, seconds) => {
      const total = hours * 3600 + minutes * 60 + seconds;
      const two = (value: number) => String(value).padStart(2, '0');
      const forms = [`${two(hours)}:${two(minutes)}:${two(seconds)}`, `${total}`, `${total}s`, `${total * 1000}ms`];
      for (const form of forms) expect(parseClockValue(form)).toBeCloseTo(total, 6);
    }),
    SEEDED,
  );
});

test('a syncbase time keeps its id, whatever dots and hyphens that has', () => {
  const id = fc.stringMatching(/^[a-c][a-c1.-]{0,6}$/);
  fc.assert(
    fc.property(id, fc.integer({ min: -99, max: 99 }), (baseId, offset) => {
      const text = `${baseId.replace(/[.-]/g, '\\$&')}.end${offset < 0 ? '' : '+'}${offset}s`;
      expect(parseTime(text)).toMatchObject({ baseId, baseBegin: false, offset });
    }),
    SEEDED,
  );
});

test('any timing attributes give durations above 0 and offsets that are numbers', () => {
  const text = soupOf('0|1|.5|1e38|-|+|s|ms|:|;|a.|end|repeat(|)|indefinite|wallclock(|accessKey(| ');
  fc.assert(
    fc.property(
      fc.dictionary(fc.constantFrom('begin', 'dur', 'repeatCount', 'repeatDur', 'min', 'max'), text),
      (all) => {
        const { begin, duration, repeating, min, max } = parseTiming((name) => all[name]);
        expect(duration > 0 && repeating > 0 && min <= max).toBe(true);
        for (const { offset } of begin) expect(offset).not.toBeNaN();
      },
    ),
    { ...SEEDED, numRuns: 1500 },
  );
});

test('an easing is read back from its own text', () => {
  const numbers = fc.array(fc.constantFrom('0', '1', '.25', '3', '-2', '1 50%', 'end', 'jump-none'), { maxLength: 4 });
  let valid = 0;
  fc.assert(
    fc.property(fc.constantFrom('cubic-bezier', 'steps', 'linear'), numbers, (name, items) => {
      const easing = parseEasing(`${name}(${items.join(', ')})`);
      if (easing) valid++;
      expect(easing && parseEasing(easing.text)?.text).toBe(easing?.text);
    }),
    { ...SEEDED, numRuns: 1500 },
  );
  expect(valid).toBeGreaterThan(50);
});

test('a list of transforms is the product of its parts', () => {
  const part = fc.constantFrom(
    'translate(3)',
    'translate(1,-2)',
    'scale(2 .5)',
    'rotate(30 1 2)',
    'skewX(9)',
    'matrix(1 2 3 4 5 6)',
  );
  fc.assert(
    fc.property(
      fc.array(part, { minLength: 1, maxLength: 4 }),
      fc.constantFrom('', ' ', ',', '\n, '),
      (parts, between) => {
        const product = parts.map((text) => parseTransformAttribute(text)!).reduce((a, b) => multiply(a, b));
        expect(parseTransformAttribute(parts.join(between))).toEqual(product.map((value) => expect.closeTo(value, 9)));
      },
    ),
    SEEDED,
  );
});

test('media and feature queries follow their logic', () => {
  const { condition } = fc.letrec<{ condition: [string, boolean] }>((tie) => ({
    condition: fc.oneof(
      { maxDepth: 3 },
      fc.boolean().map((holds): [string, boolean] => [holds ? '(YES)' : '(NO)', holds]),
      tie('condition').map(([text, holds]): [string, boolean] => [`(not ${text})`, !holds]),
      fc
        .tuple(tie('condition'), fc.constantFrom('and', 'or'), tie('condition'))
        .map(([a, by, b]): [string, boolean] => [`(${a[0]} ${by} ${b[0]})`, by === 'or' ? a[1] || b[1] : a[1] && b[1]]),
    ),
  }));
  const media = { viewport: { width: 100, height: 50 }, colorScheme: 'light' } as const;
  fc.assert(
    fc.property(condition, ([text, holds]) => {
      expect(matchesMedia(text.replaceAll('YES', 'width > 9px').replaceAll('NO', 'min-height: 51px'), media)).toBe(
        holds,
      );
      expect(isSupported(text.replaceAll('YES', 'fill: red').replaceAll('NO', 'fill: 1'))).toBe(holds);
    }),
    SEEDED,
  );
});

test('An+B is read with any spacing', () => {
  const small = fc.integer({ min: -9, max: 9 });
  fc.assert(
    fc.property(small, small, fc.constantFrom('', ' '), (step, first, gap) => {
      expect(parseNth(`${gap}${step}N${gap}${first < 0 ? '-' : '+'}${gap}${Math.abs(first)}`)).toEqual({ step, first });
    }),
    SEEDED,
  );
});

test('text comes back from each Unicode encoding', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (words) => {
      const text = `<a>${words}`;
      const little = Buffer.from(text, 'utf16le');
      for (const bytes of [Buffer.from(text), little, Buffer.from(little).swap16()])
        expect(decodeText(bytes, () => expect.unreachable())).toBe(text);
    }),
    SEEDED,
  );
});

test('entities that use each other expand as text substitution would', () => {
  const parts = fc.array(fc.oneof(fc.constantFrom('a', ' ', '>', ']'), fc.nat(3)), { maxLength: 3 });
  fc.assert(
    fc.property(fc.array(parts, { minLength: 1, maxLength: 5 }), (entities) => {
      const write = (at: number, other: (index: number) => string): string =>
        entities[at].map((part) => (typeof part === 'string' ? part : at > 0 ? other(part % at) : '')).join('');
      const expanded = (at: number): string => write(at, expanded);
      const subset = entities.map((_, at) => `<!ENTITY e${at} "${write(at, (index) => `&e${index};`)}">`).join('');
      const last = entities.length - 1;
      const markup = `<!DOCTYPE r [${subset}]><r a="&e${last};">&e${last};</r>`;
      const { root } = parseXml(markup, { url: null, budget: new Budget(), warn() {} });
      expect([root.get('a'), root.textContent]).toEqual([expanded(last), expanded(last)]);
    }),
    SEEDED,
  );
});
