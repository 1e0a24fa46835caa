import { readFileSync } from 'node:fs';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { render } from '../dist/web/index.js';
import { geometricMean, milliseconds, picturesAgree, race, report } from './measure.mjs';
import { fontFilesFor, pixelsFromResvg, svgFilesIn } from './peers.mjs';

const WIDTH = 1200;

/** Both run in this process, on one thread, with the same font files in memory and no codec of the host's. */
export async function web({ fonts, files: folder, verbose }) {
  await initWasm(readFileSync(new URL(import.meta.resolve('@resvg/resvg-wasm/index_bg.wasm'))));
  const all = svgFilesIn(folder, 80);
  const families = { defaultFontFamily: fonts.family, serifFamily: fonts.serif, sansSerifFamily: fonts.family };
  const rows = [];
  for (const { name, bytes } of all) {
    let data;
    const ours = () =>
      render(bytes, { width: WIDTH, fonts: { data, families: { sansSerif: fonts.family, serif: fonts.serif } } });
    const theirs = (read) => {
      const resvg = new Resvg(bytes, {
        font: { fontBuffers: data, ...families },
        fitTo: { mode: 'width', value: WIDTH },
      });
      const image = resvg.render();
      const result = read(image);
      image.free();
      resvg.free();
      return result;
    };
    let theirPicture;
    try {
      data = fontFilesFor(bytes, fonts).map((file) => readFileSync(file));
      theirPicture = theirs(pixelsFromResvg);
    } catch {
      continue;
    }
    if (!picturesAgree(await ours(), theirPicture)) continue;
    const time = await race(
      { tulis: async () => (await ours()).encode('png'), resvg: () => theirs((image) => image.asPng()) },
      { rounds: 3, warmUps: 1 },
    );
    rows.push({ name, speed: time.resvg / time.tulis });
    if (verbose) console.log(`     ${name}: ${milliseconds(time.tulis)}, resvg-wasm ${milliseconds(time.resvg)}`);
  }
  if (rows.length === 0) throw new Error(`No file in ${folder} is drawn alike by both renderers`);
  const slowest = rows.reduce((a, b) => (b.speed < a.speed ? b : a));
  report(
    "Real files to PNG, web build's speed over resvg-wasm",
    geometricMean(rows.map(({ speed }) => speed)),
    { atLeast: 2 },
    `${rows.length} of ${all.length} files are drawn alike; at least ${slowest.speed.toFixed(2)}, for ${slowest.name}`,
  );
}
