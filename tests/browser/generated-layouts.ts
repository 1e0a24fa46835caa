/** Random HTML from a seed. Every element has the class `m`, and is measured. */
export function generateLayout(kind: 'block' | 'flex' | 'grid' | 'table', seed: number): string {
  let state = seed * 2654435761 + kind.charCodeAt(0);
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 8) / 2 ** 24;
  };
  const pick = <T>(...choices: T[]): T => choices[Math.floor(random() * choices.length)];
  const between = (low: number, high: number) => low + Math.floor(random() * (high - low + 1));
  const maybe = (chance: number, text: () => string) => (random() < chance ? `${text()};` : '');
  const px = (low: number, high: number) => `${between(low, high)}px`;
  const repeat = (low: number, high: number, make: () => string) => Array.from({ length: between(low, high) }, make);
  const words = () => repeat(1, 6, () => pick('a', 'lorem', 'ipsum', 'sit', 'consectetur', 'elit')).join(' ');
  const tag = (name: string, style: string, content: string, more = '') =>
    `<${name} class="m" style="${style}"${more}>${content}</${name}>`;

  const box = () =>
    maybe(0.3, () => `width:${pick(px(20, 160), `${between(20, 90)}%`, 'fit-content')}`) +
    maybe(0.25, () => `height:${px(10, 80)}`) +
    maybe(0.1, () => `min-width:${px(0, 120)}`) +
    maybe(0.1, () => `max-width:${px(40, 200)}`) +
    maybe(0.1, () => `min-height:${px(0, 90)}`) +
    maybe(0.07, () => `max-height:${px(20, 90)}`) +
    maybe(0.4, () => `margin:${repeat(1, 4, () => pick(px(0, 14), px(0, 14), px(-4, 20), '0', 'auto')).join(' ')}`) +
    maybe(0.3, () => `padding:${px(0, 8)} ${px(0, 8)}`) +
    maybe(0.2, () => `border:${px(1, 4)} solid`) +
    maybe(0.3, () => 'box-sizing:border-box') +
    maybe(0.1, () => 'overflow:hidden') +
    maybe(0.15, () => `font-size:${px(10, 24)}`) +
    maybe(0.1, () => `position:relative;left:${px(-5, 5)}`);
  const absolute = () =>
    `position:absolute;${['left', 'top', 'right', 'bottom'].map((side) => maybe(0.3, () => `${side}:${px(0, 30)}`)).join('')}`;
  const selfAlignment = () => pick('start', 'end', 'center', 'stretch');
  const distribution = () => pick('start', 'end', 'center', 'space-between', 'space-around', 'space-evenly');

  const inline = (): string =>
    pick(
      words,
      words,
      () =>
        tag('span', maybe(0.5, () => `padding:0 ${px(1, 6)}`) + maybe(0.4, () => `font-size:${px(10, 24)}`), words()),
      () =>
        tag(
          'span',
          `display:inline-block;vertical-align:${pick('baseline', 'top', 'middle', 'bottom')};${box()}`,
          words(),
        ),
    )();
  const leaf = () =>
    pick(
      words,
      words,
      () => '',
      () => repeat(1, 3, inline).join(' '),
    )();
  const track = () =>
    pick(px(20, 90), '1fr', '1fr', '2fr', 'auto', '25%', 'min-content', 'max-content', `minmax(${px(0, 60)},1fr)`);

  const item = (style: string, depth: number) => {
    const own = style + box() + maybe(style.includes('grid-') ? 0 : 0.05, absolute);
    return depth > 0 && random() < 0.35
      ? containers[pick(kind, kind, 'block' as const)](own, depth - 1)
      : tag('div', own, leaf());
  };
  const containers: Record<typeof kind, (style: string, depth: number) => string> = {
    block: (style, depth) =>
      tag(
        'div',
        style +
          maybe(0.2, () => `text-align:${pick('center', 'right')}`) +
          maybe(0.2, () => `line-height:${pick('1', '1.5', '20px')}`),
        repeat(1, 4, () =>
          item(
            maybe(0.15, () => `float:${pick('left', 'right')}`) + maybe(0.1, () => `clear:${pick('left', 'both')}`),
            depth,
          ),
        ).join(''),
      ),
    flex: (style, depth) =>
      tag(
        'div',
        `${style}display:flex;` +
          maybe(0.5, () => `flex-direction:${pick('column', 'column', 'row-reverse', 'column-reverse')}`) +
          maybe(0.3, () => `flex-wrap:${pick('wrap', 'wrap', 'wrap-reverse')}`) +
          maybe(0.5, () => `justify-content:${pick(distribution(), 'flex-end')}`) +
          maybe(0.5, () => `align-items:${pick(selfAlignment(), 'flex-end')}`) +
          maybe(0.1, () => 'flex-direction:row;align-items:baseline') +
          maybe(0.2, () => `align-content:${distribution()}`) +
          maybe(0.4, () => `gap:${px(0, 12)}`),
        repeat(1, 5, () =>
          item(
            maybe(
              0.5,
              () => `flex:${pick('1', '2', 'none', 'auto', `0 1 ${px(20, 150)}`, `1 0 ${between(10, 50)}%`)}`,
            ) +
              maybe(0.15, () => `align-self:${selfAlignment()}`) +
              maybe(0.1, () => `order:${between(-1, 1)}`),
            depth,
          ),
        ).join(''),
      ),
    grid: (style, depth) =>
      tag(
        'div',
        `${style}display:grid;` +
          maybe(
            0.9,
            () =>
              `grid-template-columns:${pick(repeat(1, 4, track).join(' '), repeat(2, 3, track).join(' '), `repeat(${pick('auto-fill', 'auto-fit', '3')},minmax(${px(40, 110)},1fr))`)}`,
          ) +
          maybe(0.3, () => `grid-template-rows:${repeat(1, 3, () => pick(px(20, 60), 'auto', '1fr')).join(' ')}`) +
          maybe(0.2, () => `grid-auto-flow:${pick('column', 'dense')}`) +
          maybe(0.3, () => `place-items:${selfAlignment()} ${selfAlignment()}`) +
          maybe(0.2, () => `place-content:${distribution()}`) +
          maybe(0.6, () => `gap:${px(0, 12)} ${px(0, 12)}`),
        repeat(1, 6, () =>
          item(
            maybe(0.25, () => `grid-column:${pick('span 2', '1/-1', '2', '1/3')}`) +
              maybe(0.15, () => `grid-row:${pick('span 2', '1', '2')}`),
            depth,
          ),
        ).join(''),
      ),
    table: () => {
      const cell = () =>
        tag(
          'td',
          maybe(0.2, () => `width:${pick(px(20, 120), `${between(10, 40)}%`)}`) +
            maybe(0.15, () => `height:${px(10, 60)}`) +
            maybe(0.3, () => `padding:${px(0, 8)}`) +
            maybe(0.3, () => `border:${px(1, 4)} solid`) +
            maybe(0.3, () => `vertical-align:${pick('top', 'bottom', 'baseline')}`),
          leaf(),
          pick('', '', '', '', '', '', ' colspan="2"', ' rowspan="2"'),
        );
      const columns = between(2, 4);
      return tag(
        'table',
        maybe(0.5, () => `width:${pick('100%', px(150, 380))}`) +
          maybe(0.2, () => 'table-layout:fixed') +
          maybe(0.4, () => 'border-collapse:collapse') +
          maybe(0.3, () => `border:${px(1, 3)} solid`),
        `<tbody>${repeat(1, 4, () => tag('tr', '', repeat(columns, columns, cell).join(''))).join('')}</tbody>`,
      );
    },
  };
  return `<div style="position:relative;width:400px;font:16px Arimo;text-rendering:geometricPrecision">${containers[
    kind
  ](
    maybe(0.3, () => `height:${px(100, 300)}`),
    2,
  )}</div>`;
}
