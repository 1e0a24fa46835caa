/** A seeded generator, so that every run draws the same scenes. */
export function randomFrom(seed) {
  let state = seed;
  return (most = 1) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state / 2 ** 32) * most;
  };
}

const PALETTE = ['#4e79a7', '#f28e2b', '#e15759', '#76b7b2', '#59a14f', '#edc948', '#b07aa1', '#ff9da7'];
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');
const page = (width, height, body) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">\n${body}\n</svg>`;

/** Circles at 1920x1080. Each further 10,000 lie on another screen's worth of canvas, to the right. */
export function circles(count) {
  const random = randomFrom(1);
  const circle = (index) => {
    const x = Math.floor(index / 10_000) * 1940 + random(1920);
    return `<circle cx="${x.toFixed(1)}" cy="${random(1080).toFixed(1)}" r="${(3 + random(6)).toFixed(1)}" fill="${PALETTE[index % 8]}"/>`;
  };
  return page(1920, 1080, times(count, circle));
}

/** A scatter plot as charting libraries write it: each mark translucent, outlined and placed by a transform. */
export function chart(count = 10_000, hasOwnColors = false) {
  const random = randomFrom(2);
  const grid = times(20, (line) => `<path d="M${line * 96} 0V1080M0 ${line * 54}H1920" stroke="#ddd"/>`);
  const colorOf = (index) =>
    hasOwnColors ? `rgb(${[0, 1, 2].map(() => Math.floor(random(256)))})` : PALETTE[index % 8];
  const mark = (index) =>
    `<circle transform="translate(${random(1920).toFixed(2)},${random(1080).toFixed(2)})" r="${(2 + random(4)).toFixed(1)}" fill="${colorOf(index)}" fill-opacity="0.7" stroke="#fff" stroke-width="0.5"/>`;
  return page(1920, 1080, `<rect width="1920" height="1080" fill="#fff"/>${grid}<g>${times(count, mark)}</g>`);
}

/** About 1 MB of jagged regions with borders. */
export function map() {
  const random = randomFrom(3);
  const region = (index) => {
    const [cx, cy] = [(index % 28) * 68 + 40, Math.floor(index / 28) * 66 + 40];
    let radius = 34;
    const points = Array.from({ length: 160 }, (_, step) => {
      radius += random(4) - 2 + (34 - radius) * 0.1;
      const angle = (step / 80) * Math.PI;
      return `${(cx + radius * Math.cos(angle)).toFixed(2)},${(cy + radius * Math.sin(angle)).toFixed(2)}`;
    });
    return `<path d="M${points.join('L')}Z" fill="${PALETTE[index % 8]}"/>`;
  };
  return page(1920, 1080, `<g stroke="#333" stroke-width="0.75" stroke-linejoin="round">${times(448, region)}</g>`);
}

export function textPage(family) {
  const random = randomFrom(4);
  const letter = () => 'eeeettaaooiinnsshhrrdlcumwfgypbvk'[Math.floor(random(33))];
  const word = () => Array.from({ length: 2 + random(7) }, letter).join('');
  const line = (index) => `<text x="60" y="${70 + index * 22}">${Array.from({ length: 19 }, word).join(' ')}</text>`;
  return page(
    1240,
    1754,
    `<rect width="1240" height="1754" fill="#fff"/><g font-family="${family}" font-size="16">${times(74, line)}</g>`,
  );
}

/** Soft blobs and shadowed cards, as design tools export them. */
export function blurs() {
  const random = randomFrom(5);
  const filter = (index) =>
    `<filter id="b${index}" x="-60%" y="-60%" width="220%" height="220%" color-interpolation-filters="${index % 2 ? 'sRGB' : 'linearRGB'}"><feGaussianBlur stdDeviation="${4 + index * 6}"/></filter>`;
  const blob = (index) =>
    `<circle cx="${Math.round(random(1200))}" cy="${Math.round(random(800))}" r="${80 + Math.round(random(80))}" fill="${PALETTE[index % 8]}" filter="url(#b${index % 6})"/>`;
  const shadow =
    '<filter id="s" x="-30%" y="-30%" width="160%" height="170%"><feGaussianBlur in="SourceAlpha" stdDeviation="10"/><feOffset dy="8"/><feMerge><feMergeNode/><feMergeNode in="SourceGraphic"/></feMerge></filter>';
  const card = (index) =>
    `<rect x="${80 + (index % 3) * 370}" y="${120 + Math.floor(index / 3) * 320}" width="300" height="220" rx="20" fill="#fff" filter="url(#s)"/>`;
  return page(
    1200,
    800,
    `${times(6, filter)}${shadow}<rect width="1200" height="800" fill="#fff"/>${times(24, blob)}${times(6, card)}`,
  );
}

export const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256" viewBox="0 0 24 24" fill="none" stroke="#222" stroke-width="2" stroke-linecap="round"><circle cx="11" cy="11" r="7"/><path d="m16 16 5 5M8 11h6m-3-3v6"/></svg>';
