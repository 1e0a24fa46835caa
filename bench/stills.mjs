import { render } from '../dist/index.js';
import { geometricMean, milliseconds, picturesAgree, race, report } from './measure.mjs';
import { drawWithResvg, pixelsFromResvg, pixelsFromSharp, svgFilesIn, tulisFonts } from './peers.mjs';
import { blurs, chart, map, textPage } from './scenes.mjs';

export async function files({ fonts, files: folder, verbose }) {
  const all = svgFilesIn(folder, 80);
  const rows = [];
  for (const { name, bytes } of all) {
    const ours = () => render(bytes, { width: 1200, fonts: tulisFonts(fonts) });
    const theirs = () => drawWithResvg(bytes, { width: 1200, fonts });
    const [picture, image] = await Promise.all([ours(), (async () => theirs())().catch(() => null)]);
    if (!image || !picturesAgree(picture, pixelsFromResvg(image))) continue;
    const time = await race(
      { tulis: async () => (await ours()).encode('png'), resvg: () => theirs().asPng() },
      { rounds: 5, warmUps: 1 },
    );
    rows.push({
      name,
      ratio: time.tulis / time.resvg,
      size: (await picture.encode('png')).length / image.asPng().length,
    });
    if (verbose)
      console.log(
        `     ${name}: ${milliseconds(time.tulis)}, resvg-js ${milliseconds(time.resvg)}, size ${rows.at(-1).size.toFixed(2)}`,
      );
  }
  if (rows.length === 0) throw new Error(`No file in ${folder} is drawn alike by both renderers`);
  const worst = (key) => rows.reduce((a, b) => (b[key] > a[key] ? b : a));
  const counted = `${rows.length} of ${all.length} files are drawn alike`;
  report(
    'Real files to PNG, time over resvg-js',
    geometricMean(rows.map(({ ratio }) => ratio)),
    { atMost: 0.8 },
    counted,
  );
  report('  the slowest file', worst('ratio').ratio, { atMost: 2 }, worst('ratio').name);
  const largest = `at most ${worst('size').size.toFixed(2)}, for ${worst('size').name}`;
  report('  PNG size over resvg-js', geometricMean(rows.map(({ size }) => size)), { atMost: 1.15 }, largest);
}

export async function scenes({ fonts }) {
  const all = {
    'A 10,000-mark chart': chart(),
    'A 1 MB map': map(),
    'A page of text': textPage(fonts.family),
    'A blur-heavy illustration': blurs(),
  };
  for (const [name, svg] of Object.entries(all)) {
    const contenders = {
      tulis: () => render(svg, { fonts: tulisFonts(fonts) }),
      resvg: () => pixelsFromResvg(drawWithResvg(svg, { fonts })),
      sharp: () => pixelsFromSharp(svg),
    };
    const picture = await contenders.tulis();
    const differing = [];
    for (const peer of ['resvg', 'sharp']) if (!picturesAgree(picture, await contenders[peer]())) differing.push(peer);
    if (differing.length === 2) throw new Error(`${name}: the picture agrees with neither peer`);
    const time = await race(contenders);
    const detail = Object.entries(time).map(
      ([who, taken]) => `${who} ${milliseconds(taken)}${differing.includes(who) ? ' (draws it differently)' : ''}`,
    );
    report(
      `${name}, time over the faster peer`,
      time.tulis / Math.min(time.resvg, time.sharp),
      { atMost: 1 },
      detail.join(', '),
    );
  }
}
