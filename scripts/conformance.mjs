// Scores the built package on a folder of documents and reference pictures. See CONTRIBUTING.md.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import sharp from 'sharp';
import { render } from '../dist/index.js';
import { wrongPixels } from './conformance/compare.mjs';
import { readSuite } from './conformance/suite.mjs';

const USAGE = 'npm run conformance -- FOLDER [PATTERN] [--min PERCENT] [--diff FOLDER] [--fonts FOLDER] [--quiet]';

function readArguments() {
  const text = { type: 'string' };
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { min: text, diff: text, fonts: text, quiet: { type: 'boolean' } },
  });
  const [folder, pattern = '', ...rest] = positionals;
  if (!folder || rest.length > 0) throw new Error('Name one folder, and at most one pattern');
  const min = Number(values.min ?? 0);
  if (!(min >= 0 && min <= 100)) throw new Error(`--min must be from 0 to 100, not "${values.min}"`);
  const suite = readSuite(folder, values.fonts);
  const cases = suite.cases.filter(({ name }) => new RegExp(pattern).test(name));
  if (cases.length === 0) throw new Error(`${folder} has no case${pattern && ` that matches ${pattern}`}`);
  return { ...values, min, suite, cases };
}

async function readPicture(file) {
  const { data, info } = await sharp(file, { ignoreIcc: true })
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, pixels: data };
}

/** Puts the reference, the wrong pixels in red, and our picture side by side. */
async function writeDiff(file, { expected, actual, wrong }) {
  const { width, height } = expected;
  const marks = new Uint8Array(width * height * 4).fill(255);
  for (const pixel of wrong) marks.set([255, 0, 0], pixel * 4);
  const raw = { width, height, channels: 4 };
  const panels = [expected.pixels, marks, actual.pixels];
  await sharp({ create: { ...raw, width: width * 3, background: '#0000' } })
    .composite(panels.map((pixels, index) => ({ input: Buffer.from(pixels), raw, left: index * width, top: 0 })))
    .toFile(file);
}

/** How a shot differs from its first reference, or `undefined` if it matches any of them. */
async function mismatchOf({ svg, stylesheet, tolerance }, { time, accept }, options) {
  let first;
  for (const file of accept) {
    const expected = await readPicture(file);
    const { width, height } = expected;
    const actual = await render(pathToFileURL(svg), { ...options, width, height, time, stylesheet });
    const wrong = wrongPixels(actual, expected, tolerance.slack);
    if (wrong.length <= width * height * tolerance.share) return undefined;
    first ??= { expected, actual, wrong };
  }
  return first;
}

async function faultOf(one, { suite, diff }) {
  for (const shot of one.shots) {
    const mismatch = await mismatchOf(one, shot, suite.options);
    if (!mismatch) continue;
    if (diff) await writeDiff(join(diff, `${one.name.replaceAll('/', '_')}.png`), mismatch);
    return `${mismatch.wrong.length} wrong pixels${shot.time === undefined ? '' : ` at ${shot.time} s`}`;
  }
}

async function score(run) {
  if (run.diff) mkdirSync(run.diff, { recursive: true });
  const results = [];
  for (const one of run.cases) {
    const fault = await faultOf(one, run).catch((error) => `threw ${error.message.split('\n')[0]}`);
    if (fault && !run.quiet) console.log(`FAIL ${one.name}: ${fault}`);
    results.push({ group: one.name.split('/')[0], passes: !fault });
  }
  const passed = (some) => some.filter(({ passes }) => passes).length;
  const groups = [...new Set(results.map(({ group }) => group))].map((name) => {
    const members = results.filter(({ group }) => group === name);
    return `${name} ${passed(members)}/${members.length}`;
  });
  const percent = (100 * passed(results)) / results.length;
  console.log(groups.join(', '));
  console.log(`${run.suite.name}: ${passed(results)}/${results.length} (${percent.toFixed(1)}%)`);
  if (percent >= run.min) return;
  console.error(`That is below the ${run.min}% that --min asks for.`);
  process.exitCode = 1;
}

try {
  await score(readArguments());
} catch (error) {
  console.error(`${error.message}\nUsage: ${USAGE}`);
  process.exitCode = 2;
}
