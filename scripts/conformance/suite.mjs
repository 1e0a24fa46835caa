import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve, sep } from 'node:path';

const DEFAULT_TOLERANCE = { slack: 16, share: 0.0004 };

/** What the generic names stand for in the references of the resvg test suite. */
const FAMILIES = {
  serif: 'Noto Serif',
  sansSerif: 'Noto Sans',
  monospace: 'Noto Mono',
  cursive: 'Yellowtail',
  fantasy: 'Sedgwick Ave Display',
};

/** Each `.svg` with a `.png` beside it, under `tests/` if there is one. */
function findCases(folder) {
  const top = existsSync(join(folder, 'tests')) ? 'tests' : '.';
  return readdirSync(join(folder, top), { recursive: true })
    .filter((file) => file.endsWith('.svg'))
    .map((file) => file.slice(0, -'.svg'.length).replaceAll(sep, '/'))
    .filter((name) => existsSync(join(folder, top, `${name}.png`)))
    .sort()
    .map((name) => ({ name, svg: `${top}/${name}.svg`, shots: [{ accept: [`${top}/${name}.png`] }] }));
}

/** A suite's name, its cases with whole paths, and the options that all are drawn with. */
export function readSuite(path, fontFolder) {
  const folder = resolve(path);
  for (const one of [path, fontFolder]) if (one && !existsSync(one)) throw new Error(`There is no folder ${one}`);
  const list = join(folder, 'cases.json');
  const suite = existsSync(list) ? JSON.parse(readFileSync(list, 'utf8')) : { cases: findCases(folder) };
  const fonts = fontFolder ?? [join(folder, 'fonts'), join(folder, '../fonts')].find(existsSync);
  return {
    name: suite.name ?? basename(folder),
    options: {
      resources: { roots: [folder] },
      fonts: { system: false, dirs: fonts ? [fonts] : [], families: FAMILIES },
    },
    cases: suite.cases.map((one) => {
      if (!one.shots?.length || one.shots.some(({ accept }) => !accept?.length))
        throw new Error(`The case ${one.name} lacks a reference picture`);
      return {
        ...one,
        svg: join(folder, one.svg),
        tolerance: { ...DEFAULT_TOLERANCE, ...suite.tolerance, ...one.tolerance },
        shots: one.shots.map(({ time, accept }) => ({ time, accept: accept.map((file) => join(folder, file)) })),
      };
    }),
  };
}
