import fc from 'fast-check';

const tenths = (low: number, high: number) => fc.integer({ min: low * 10, max: high * 10 }).map((value) => value / 10);
const place = tenths(-30, 230);
const numbers = (count: number) => fc.array(place, { minLength: count, maxLength: count }).map((all) => all.join(' '));
const optional = (name: string, values: fc.Arbitrary<string | number>, oneIn = 3) =>
  fc.tuple(fc.nat(oneIn - 1), values).map(([dice, value]) => (dice === 0 ? ` ${name}="${value}"` : ''));
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((all) => all.join(''));

export const pathData = fc
  .tuple(
    numbers(2),
    fc.array(
      fc.oneof(
        numbers(2).map((point) => `L${point}`),
        numbers(4).map((points) => `Q${points}`),
        numbers(6).map((points) => `C${points}`),
      ),
      { minLength: 1, maxLength: 4 },
    ),
    fc.constantFrom('', 'Z'),
  )
  .map(([start, steps, end]) => `M${start}${steps.join('')}${end}`);

const PIXELS =
  'iVBORw0KGgoAAAANSUhEUgAAAAMAAAACCAYAAACddGYaAAAACXBIWXMAAAPoAAAD6AG1e1JrAAAAHElEQVQImR3CgQkAAAjAIE/rtD5fkCiSpT7s1AGOVws3WiMhwgAAAABJRU5ErkJggg==';

/** One of each kind of paint, clip, mask and filter. */
export const DEFINITIONS = `<defs>
  <linearGradient id="linear" x2=".3" y2=".2" spreadMethod="reflect"><stop stop-color="red"/><stop offset=".5" stop-color="#00f8"/><stop offset=".5" stop-color="lime"/></linearGradient>
  <radialGradient id="radial" fx=".3" fr=".1" spreadMethod="repeat"><stop stop-color="gold"/><stop offset="1" stop-color="navy"/></radialGradient>
  <pattern id="pattern" width="13.3" height="9.1" patternUnits="userSpaceOnUse" patternTransform="rotate(20)"><circle cx="5" cy="4" r="4" fill="teal"/></pattern>
  <pattern id="vast" width="1400" height="1400" x="-1300.5" patternUnits="userSpaceOnUse"><circle cx="1400" cy="90" r="70" fill="plum"/><circle r="99" fill="tan"/></pattern>
  <clipPath id="box"><rect x="20.3" y="30.6" width="150" height="120"/></clipPath>
  <clipPath id="disc"><circle cx="100" cy="100" r="80"/></clipPath>
  <clipPath id="two"><circle cx="60" cy="70" r="55"/><rect x="90" y="90" width="99" height="80"/></clipPath>
  <mask id="mask"><rect width="200" height="200" fill="url(#linear)"/></mask>
  <marker id="marker" overflow="visible" markerUnits="userSpaceOnUse"><circle r="4.4" fill="#f808"/></marker>
  <filter id="soft"><feGaussianBlur stdDeviation="1.5"/></filter>
  <filter id="wide" x="-1" y="-1" width="3" height="3"><feGaussianBlur stdDeviation="11"/></filter>
  <filter id="shadow" filterUnits="userSpaceOnUse" x="-50" y="-50" width="300" height="300"><feDropShadow dx="3" dy="5" stdDeviation="4"/></filter>
</defs>`;

export const paint = fc.constantFrom(
  'teal',
  '#e15759',
  '#4e79a780',
  'url(#linear)',
  'url(#radial)',
  'url(#pattern)',
  'url(#vast)',
);

const pen = joined(
  optional('stroke', paint, 2),
  optional('stroke-width', fc.constantFrom(0.3, 1, 2.5, 9, 40), 1),
  optional('stroke-linejoin', fc.constantFrom('round', 'bevel', 'miter-clip'), 2),
  optional('stroke-linecap', fc.constantFrom('round', 'square'), 2),
  optional('stroke-dasharray', fc.constantFrom('7 3', '0 12', '31 5 2 5')),
);

export const transform = fc.oneof(
  fc.tuple(tenths(-40, 40), tenths(-40, 40)).map((by) => `translate(${by})`),
  tenths(-50, 50).map((angle) => `rotate(${angle} 100 100)`),
  fc.constantFrom('scale(1.7 .6)', 'skewX(25)', 'scale(9) translate(-80 -80)'),
);

const effects = joined(
  optional('transform', transform),
  optional('opacity', fc.constantFrom(0.3, 0.8), 4),
  optional('clip-path', fc.constantFrom('url(#box)', 'url(#disc)', 'url(#two)'), 5),
  optional('mask', fc.constant('url(#mask)'), 9),
  optional('filter', fc.constantFrom('url(#soft)', 'url(#wide)', 'url(#shadow)'), 6),
  optional(
    'style',
    fc.constantFrom('multiply', 'hue', 'plus-lighter').map((mode) => `mix-blend-mode:${mode}`),
    9,
  ),
);

const look = joined(
  optional('fill', fc.oneof(paint, fc.constant('none')), 1),
  optional('fill-rule', fc.constant('evenodd')),
  optional('shape-rendering', fc.constant('crispEdges'), 7),
  pen,
  effects,
);

export const shape = fc.oneof(
  {
    weight: 3,
    arbitrary: fc
      .tuple(pathData, look, optional('marker-mid', fc.constant('url(#marker)'), 5))
      .map(([d, rest, marker]) => `<path d="${d}"${rest}${marker}/>`),
  },
  fc.tuple(place, place, tenths(1, 70), look).map(([x, y, r, rest]) => `<circle cx="${x}" cy="${y}" r="${r}"${rest}/>`),
  fc
    .tuple(place, place, tenths(1, 150), look)
    .map(([x, y, side, rest]) => `<rect x="${x}" y="${y}" width="${side}" height="60"${rest}/>`),
  fc
    .tuple(place, place, tenths(6, 90), look)
    .map(([x, y, size, rest]) => `<text x="${x}" y="${y}" font-size="${size}"${rest}>Wavy fig</text>`),
  fc
    .tuple(place, place, tenths(1, 99), effects)
    .map(
      ([x, y, side, rest]) =>
        `<image x="${x}" y="${y}" width="${side}" height="70" preserveAspectRatio="none" href="data:image/png;base64,${PIXELS}"${rest}/>`,
    ),
);

const group = fc
  .tuple(effects, fc.array(shape, { minLength: 1, maxLength: 3 }))
  .map(([rest, shapes]) => `<g${rest}>${shapes.join('')}</g>`);

/** Markup for a picture of about 200 pixels square, which refers to `DEFINITIONS`. */
export const scene = fc.array(fc.oneof(shape, group), { minLength: 1, maxLength: 4 }).map((parts) => parts.join(''));
