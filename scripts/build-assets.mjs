// Writes what the package ships besides code into platform/assets/: each file as it is, for Node and workerd, and packed
// into a module, for bundlers.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import './build-wasm.mjs';

const FOLDER = 'platform/assets';
const FONT_STYLES = {
  regular: '400Regular',
  bold: '700Bold',
  italic: '400Regular_Italic',
  boldItalic: '700Bold_Italic',
};
/** What is read of a font to match it and to see which characters it has. */
const HEAD_TABLES = ['OS/2', 'cmap', 'fvar', 'head', 'name'];
/** What is read from its start, to find the tables. */
const DIRECTORY_BYTES = 2048;
/** Those of HarfBuzz's draw and paint functions. */
const SIGNATURES = 'viii viiii viiiii viiiffi viiffffi viiiffffi viiffffffi viiiffffffi'.split(' ');

/** The packages that the assets are taken from. */
export const ASSET_PACKAGES = ['node_modules/harfbuzzjs', 'node_modules/@expo-google-fonts/arimo'];

/** An esbuild plugin for a bundle in a folder beside dist/assets: it keeps the assets out, so that each is shipped once. */
export const ASSETS_BESIDE = {
  name: 'assets-beside',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\.\/assets\// }, ({ path }) => ({ path, external: true }));
  },
};

/** A module that exports its own imports: see text/fonts/wasm-callbacks.ts. */
function callbackAdapter() {
  const unsigned = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >> 7)]);
  const sized = (bytes) => [...unsigned(bytes.length), ...bytes];
  const section = (id, items) => [id, ...sized([items.length, ...items.flat()])];
  const name = (text) => sized([...Buffer.from(text)]);
  const types = (letters) => sized([...letters].flatMap((letter) => ({ i: 0x7f, f: 0x7d, v: [] })[letter]));
  const each = (entryOf) => SIGNATURES.map(entryOf);
  const functionTypes = each((letters) => [0x60, ...types(letters.slice(1)), ...types(letters[0])]);
  const imports = each((letters, index) => [...name('host'), ...name(letters), 0, index]);
  const exports = each((letters, index) => [...name(letters), 0, index]);
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  return Buffer.from([...header, ...section(1, functionTypes), ...section(2, imports), ...section(7, exports)]);
}

const pack = (bytes) => deflateRawSync(bytes, { level: 9 }).toString('base64');

function headOf(font) {
  const records = Array.from({ length: font.readUInt16BE(4) }, (_, index) => 12 + 16 * index);
  const ranges = records
    .filter((at) => HEAD_TABLES.includes(font.toString('latin1', at, at + 4)))
    .map((at) => [font.readUInt32BE(at + 8), font.readUInt32BE(at + 8) + font.readUInt32BE(at + 12)]);
  ranges.unshift([0, DIRECTORY_BYTES]);
  const head = Buffer.alloc(font.length);
  for (const [start, end] of ranges) font.copy(head, start, start, end);
  return { ranges, packed: pack(head) };
}

const [harfbuzz, arimo] = ASSET_PACKAGES;
const fonts = Object.entries(FONT_STYLES).map(([name, style]) => [
  name,
  readFileSync(`${arimo}/${style}/Arimo_${style}.ttf`),
]);
const files = Object.entries({
  'raster.wasm': readFileSync(`${FOLDER}/raster.wasm`),
  'harfbuzz.wasm': readFileSync(`${harfbuzz}/dist/harfbuzz.wasm`),
  'subsetter.wasm': readFileSync(`${harfbuzz}/dist/harfbuzz-subset.wasm`),
  'callbacks.wasm': callbackAdapter(),
  ...Object.fromEntries(fonts.map(([name, font]) => [`${name}.bin`, font])),
});

const hash = createHash('sha256').update(readFileSync(import.meta.filename));
for (const [, bytes] of files) hash.update(bytes);
const [stamp, digest] = [`${FOLDER}/assets.digest`, hash.digest('hex')];
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== digest) {
  for (const [name, bytes] of files) {
    writeFileSync(`${FOLDER}/${name}`, bytes);
    writeFileSync(`${FOLDER}/${name.replace(/\w+$/, 'packed.js')}`, `export default '${pack(bytes)}';\n`);
  }
  const heads = Object.fromEntries(fonts.map(([name, font]) => [name, headOf(font)]));
  writeFileSync(`${FOLDER}/font-heads.js`, `export default ${JSON.stringify(heads)};\n`);
  writeFileSync(stamp, digest);
}
