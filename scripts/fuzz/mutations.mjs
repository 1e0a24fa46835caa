const NUMBERS = [
  '0',
  '-0',
  '-1',
  '1e-30',
  '1e-7',
  '0.001',
  '1e4',
  '1e9',
  '-1e9',
  '3e38',
  '1e400',
  '4294967296',
  '100%',
  'NaN',
  '',
];
const VALUES = [
  '',
  'none',
  'inherit',
  'auto',
  'url(#)',
  'var(--a)',
  'calc(1/0)',
  '__proto__',
  'constructor',
  'indefinite',
  '\u202e\u{1f600}\u0301',
];

/** How often a part is repeated: mostly a little, and now and then to millions of characters. */
const GROWN_LENGTHS = [100, 100, 1000, 1000, 1000, 30_000, 30_000, 500_000, 8_000_000];

/** Gives a function that makes the next case. */
export function mutator(seed, corpus, entries) {
  let state = seed;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const pick = (list) => list[below(list.length)];
  const replaceOne = (text, pattern, replace) => {
    const match = pick([...text.matchAll(pattern)]);
    return match ? text.slice(0, match.index) + replace(match[0]) + text.slice(match.index + match[0].length) : text;
  };
  const pieceOf = (text, pattern) => pick(text.match(pattern) ?? ['']);
  const grow = (part, separator = '') => (part + separator).repeat(pick(GROWN_LENGTHS) / (part.length + 2)) + part;
  const [ATTRIBUTE, ELEMENT] = [/ [\w:-]+="[^"]*"/g, /<[\w:]+[^<>]*\/>|<(\w+)[^<>]*>[^<]*<\/\1>/g];
  const mutations = [
    (text) => replaceOne(text, /(?<=["\s,(:])-?[\d.]+/g, () => pick(NUMBERS)),
    (text) => replaceOne(text, /(?<=["\s,(:])-?[\d.]+/g, () => pick(NUMBERS)),
    (text) => replaceOne(text, /(?<==")[^"]*/g, () => pick(VALUES)),
    (text) => replaceOne(text, /(?<==")[^"]+/g, (value) => value.slice(0, below(value.length))),
    (text) => replaceOne(text, /(?<=#)[\w-]+/g, () => pieceOf(text, /(?<= id=")[^"]+/g)),
    (text) => replaceOne(text, ATTRIBUTE, () => pieceOf(pick(corpus), ATTRIBUTE)),
    (text) => replaceOne(text, /(?<=[^?]>)/g, () => pieceOf(pick(corpus), ELEMENT)),
    (text) => replaceOne(text, ELEMENT, (element) => element.repeat(below(3))),
    (text) => replaceOne(text, /(?<=base64,[^"]{0,400})\w{4}/g, () => pick(['AAAA', '////', ''])),
  ];
  const growths = [
    (text) => replaceOne(text, /(?<==")[^"]+/g, (value) => grow(value, pick([' ', ',', ';', '']))),
    (text) => replaceOne(text, /(?<=["\s,(:;])-?[\d.]+\w*/g, (item) => grow(item, pick([' ', ',', ';']))),
    (text) => replaceOne(text, /(?<=:)[^;{}"<>]+(?=[;}])/g, (value) => grow(value, pick([' ', ',']))),
    (text) => replaceOne(text, /[^{}<>"]{1,200}\{[^{}]*\}/g, grow),
    (text) => replaceOne(text, /[^{}<>"]{1,200}(?=\{)/g, (selector) => grow(selector, pick([',', ' ', '~']))),
    (text) => replaceOne(text, /(?<=>)[^<&]+(?=<\/)/g, (words) => grow(words, pick([' ', '']))),
    (text) => replaceOne(text, ELEMENT, grow),
    (text) => replaceOne(text, ELEMENT, grow),
    (text) => replaceOne(text, /<(\w+)[^<>]*[^/]>/g, (tag) => nest(tag, pick([5, 50, 900]))),
  ];
  const nest = (tag, depth) => tag.repeat(depth) + `</${/\w+/.exec(tag)[0]}>`.repeat(depth - 1);
  return () => {
    const mutated = Array.from({ length: 1 + below(5) }).reduce((text) => pick(mutations)(text), pick(corpus));
    return { svg: below(4) === 0 ? pick(growths)(mutated) : mutated, time: pick([0, 0.7, 3600]), entry: pick(entries) };
  };
}
