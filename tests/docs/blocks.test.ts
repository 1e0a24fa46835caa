// Scripts are compiled in types.test.ts, and changes applied in contributing.test.ts.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram } from '../../cli/program.js';
import { sliderExtension } from '../../extensions/slider/index.js';
import { render } from '../../index.js';
import manifest from '../../package.json' with { type: 'json' };
import { folderWith, inkBounds, svg } from '../support/pictures.js';
import { BLOCKS, blocksOf, LANGUAGES } from './blocks.js';

test('each block is in a language that is tested, or is a diagram', () => {
  const isTested = ({ language }) => Object.values(LANGUAGES).some((pattern) => pattern.test(language));
  expect(BLOCKS.filter((block) => !isTested(block) && !block.code.includes('─'))).toEqual([]);
});

/** The words of each command, without comments and redirections. */
function commandsIn(code: string): string[][] {
  const commands: string[][] = [[]];
  for (const [word] of code.replaceAll('\\\n', '').matchAll(/#.*|[<>] *\S+|'[^']*'|"[^"]*"|\n|\S+/g)) {
    if (['\n', '|', '&&'].includes(word)) commands.push([]);
    else if (!/^[#<>]/.test(word)) commands.at(-1)!.push(word.replace(/^(['"])(.*)\1$/, '$2'));
  }
  return commands.filter((words) => words.length > 0);
}

function parseAsTulis(words: string[]) {
  const program = createProgram();
  for (const command of [program, ...program.commands]) command.exitOverride().configureOutput({ writeErr() {} });
  for (const command of program.commands) command.action(() => {});
  program.parse(words, { from: 'user' });
}

const CHECKS = {
  tulis: parseAsTulis,
  node: ([file, ...words]) => (file === manifest.bin.tulis ? parseAsTulis(words) : expect(existsSync(file)).toBe(true)),
  npm([verb, script]) {
    if (verb === 'run') expect(manifest.scripts).toHaveProperty([script]);
    else expect(['ci', 'install', 'test', 'pack']).toContain(verb);
  },
  esbuild(words) {
    execFileSync(resolve('node_modules/.bin/esbuild'), words, { cwd: folderWith({ 'main.js': '' }), stdio: 'pipe' });
  },
};

test.each(blocksOf('shell'))('the commands at $page:$line are understood', ({ code }) => {
  execFileSync('sh', ['-n'], { input: code });
  for (const [program, ...words] of commandsIn(code)) {
    CHECKS[program]?.(words);
    expect(words.filter((word) => word.startsWith('examples/') && !existsSync(word))).toEqual([]);
  }
});

test('a flag that the command lacks would be noticed', () => {
  const [, [, ...words]] = commandsIn("cat a.svg | tulis render - --wide '3 4' > b.png # so");
  expect(words).toEqual(['render', '-', '--wide', '3 4']);
  expect(() => parseAsTulis(words)).toThrow("unknown option '--wide'");
});

// That page's document needs the extension beside it, with which tests/extensions/api.test.ts draws it.
const drawings = blocksOf('markup').filter(({ code }) => !code.includes('<s:star'));

test.each(drawings)('the markup at $page:$line draws with no warning', async ({ code }) => {
  const source = /^\s*<svg/.test(code) ? code : svg(code, 'xmlns:w="urn:tulis:widgets" width="300" height="100"');
  const picture = await render(source, { fonts: { system: false }, extensions: [sliderExtension] });
  expect(picture.warnings).toEqual([]);
  expect(inkBounds(picture)).not.toBeNull();
});

test.each(blocksOf('data'))('the JSON at $page:$line parses', ({ language, code }) => {
  expect(JSON.parse(language === 'jsonc' ? code.replace(/^\s*\/\/.*/gm, '') : code)).toBeTypeOf('object');
});
