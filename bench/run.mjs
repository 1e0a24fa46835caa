// Measures Tulis against its peers. docs/performance.md explains the rows.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const MODULE_OF_SECTION = {
  files: 'stills',
  icons: 'stills',
  web: 'web',
  scenes: 'stills',
  live: 'live',
  workloads: 'workloads',
  frames: 'frames',
  cold: 'processes',
  batch: 'batch',
  queue: 'queue',
  scaling: 'processes',
  playback: 'playback',
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    files: { type: 'string', default: 'node_modules/flag-icons/flags/4x3' },
    animated: { type: 'string', multiple: true },
    fonts: { type: 'string', default: 'node_modules/dejavu-fonts-ttf/ttf' },
    sans: { type: 'string', default: 'DejaVu Sans' },
    serif: { type: 'string', default: 'DejaVu Serif' },
    verbose: { type: 'boolean' },
  },
});
const sections = positionals.length > 0 ? positionals : Object.keys(MODULE_OF_SECTION);
const unknown = sections.find((name) => !Object.hasOwn(MODULE_OF_SECTION, name));
if (unknown) throw new Error(`There is no section "${unknown}"; they are ${Object.keys(MODULE_OF_SECTION).join(', ')}`);

const scratch = mkdtempSync(join(tmpdir(), 'tulis-bench-'));
const fonts = { dir: resolve(values.fonts), family: values.sans, serif: values.serif };
// sharp finds fonts through fontconfig, which reads this when it is first loaded.
process.env.FONTCONFIG_FILE = join(scratch, 'fonts.conf');
const asXml = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
writeFileSync(
  process.env.FONTCONFIG_FILE,
  `<fontconfig><dir>${asXml(fonts.dir)}</dir><cachedir>${asXml(scratch)}</cachedir></fontconfig>`,
);

console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0].model}`);
try {
  for (const name of sections)
    await (await import(`./${MODULE_OF_SECTION[name]}.mjs`))[name]({ ...values, fonts, scratch });
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
