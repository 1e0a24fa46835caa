import { readdirSync, readFileSync } from 'node:fs';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs', { recursive: true }).map((name) => `docs/${name}`),
];

/** Every fenced block of the manual. `line` is that of its opening fence. */
export const BLOCKS = PAGES.filter((name) => name.endsWith('.md')).flatMap((page) => {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(/^( *)```(\w*).*\n([\s\S]*?)^\1```/gm)].map(({ 2: language, 3: code, index }) => ({
    page,
    line: text.slice(0, index).split('\n').length,
    language,
    code,
  }));
});

/** The languages that a test takes care of. */
export const LANGUAGES = {
  script: /^([cm]?[jt]sx?|javascript|typescript)$/,
  shell: /^sh$/,
  markup: /^(xml|svg)$/,
  data: /^jsonc?$/,
  change: /^diff$/,
};

export const blocksOf = (kind: keyof typeof LANGUAGES) =>
  BLOCKS.filter(({ language }) => LANGUAGES[kind].test(language));
