import { readFileSync } from 'node:fs';
import { render } from '../dist/index.js';
import { iconFiles } from './batch.mjs';
import { geometricMean, milliseconds, picturesAgree, race, report } from './measure.mjs';
import { drawWithResvg, fontFilesFor, pixelsFromResvg, pixelsFromSharp, svgFilesIn, tulisFonts } from './peers.mjs';
import { blurs, chart, map, textPage } from './scenes.mjs';

export async function files({ fonts, files: folder, verbose }) {
  const all = svgFilesIn(folder, 80);
  const rows = [];
  // Otherwise the first file alone would pay for compiling, which the section `cold` measures.
  for (const { bytes } of all) await (await render(bytes, { width: 1200, fonts: tulisFonts(fonts) })).encode('png');
  for (const { name, bytes } of all) {
    const ours = () => render(bytes, { width: 1200, fonts: tulisFonts(fonts) });
    let fontFiles;
    const theirs = () => {
      fontFiles ??= fontFilesFor(bytes, fonts);
      return drawWithResvg(bytes, { width: 1200, fonts, fontFiles });
    };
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
    { atMost: 0.5 },
    counted,
  );
  report('  the slowest file', worst('ratio').ratio, { atMost: 1 }, worst('ratio').name);
  const largest = `at most ${worst('size').size.toFixed(2)}, for ${worst('size').name}`;
  report('  PNG size over resvg-js', geometricMean(rows.map(({ size }) => size)), { atMost: 1 }, largest);
}

export async function icons({ fonts }) {
  const all = iconFiles().map((file) => readFileSync(file));
  const ours = (bytes) => render(bytes, { width: 64 });
  const theirs = (bytes) => drawWithResvg(bytes, { width: 64, fonts });
  for (const bytes of all.filter((_, index) => index % 20 === 0)) {
    if (!picturesAgree(await ours(bytes), pixelsFromResvg(theirs(bytes))))
      throw new Error('An icon is drawn differently');
  }
  const time = await race(
    {
      async tulis() {
        for (const bytes of all) await (await ours(bytes)).encode('png');
      },
      resvg() {
        for (const bytes of all) theirs(bytes).asPng();
      },
    },
    { rounds: 5, warmUps: 1 },
  );
  const detail = `tulis ${milliseconds(time.tulis)}, resvg-js ${milliseconds(time.resvg)}`;
  report(`${all.length} icons to PNG in a loop, time over resvg-js`, time.tulis / time.resvg, { atMost: 1 }, detail);
}

export async function scenes({ fonts }) {
  const all = {
    'A 10,000-mark chart': chart(),
    'The same, in 10,000 colours': chart(10_000, true),
    'A 1 MB map': map(),
    'A page of text': textPage(fonts.family),
    'A blur-heavy illustration': blurs(),
  };
  for (const [name, svg] of Object.entries(all)) {
    const fontFiles = fontFilesFor(svg, fonts);
    const contenders = {
      tulis: () => render(svg, { fonts: tulisFonts(fonts) }),
      resvg: () => pixelsFromResvg(drawWithResvg(svg, { fonts, fontFiles })),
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
      { atMost: 0.6 },
      detail.join(', '),
    );
  }
}
