// https://drafts.csswg.org/css-counter-styles/#predefined-counters
const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
const LATIN = 'abcdefghijklmnopqrstuvwxyz';
const GREEK = 'αβγδεζηθικλμνξοπρστυφχψω';

const SYMBOLS = new Map(
  Object.entries({ disc: '•', circle: '◦', square: '▪', 'disclosure-closed': '▸', 'disclosure-open': '▾' }),
);

/** Whether a counter style shows the same sign for every number. */
export const isBullet = (style: string): boolean => SYMBOLS.has(style);

function roman(value: number): string {
  const [letters, size] = ROMAN.find(([, size]) => size <= value) ?? ['', 0];
  return size === 0 ? '' : letters + roman(value - size);
}

function alphabetic(value: number, letters: string): string {
  return value === 0
    ? ''
    : alphabetic(Math.floor((value - 1) / letters.length), letters) + letters[(value - 1) % letters.length];
}

/** A style that is not known counts in decimals, as does one that has no sign for a number. */
export function formatCounter(value: number, style = 'decimal'): string {
  if (style === 'none') return '';
  if (style === 'decimal-leading-zero') return String(value).replace(/^(-?)(\d)$/, '$10$2');
  const [, size, system] = (value > 0 && /^(lower|upper)-(roman|alpha|latin|greek)$/.exec(style)) || [];
  if (!system || (system === 'roman' && value > 3999)) return SYMBOLS.get(style) ?? String(value);
  const text = system === 'roman' ? roman(value) : alphabetic(value, system === 'greek' ? GREEK : LATIN);
  return size === 'upper' ? text.toUpperCase() : text;
}
