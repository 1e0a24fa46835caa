import { readFile } from 'node:fs/promises';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Limits, Options } from '../index.js';

/** The flags that every command which reads a document has. */
export interface DocumentFlags {
  width?: number;
  height?: number;
  scale?: number;
  dpi?: number;
  background?: string;
  stylesheet?: string;
  language?: string[];
  colorScheme?: 'light' | 'dark';
  baseUrl?: string;
  root?: string[];
  fontDir?: string[];
  fontFile?: string[];
  systemFonts: boolean;
  serif?: string;
  sansSerif?: string;
  monospace?: string;
  cursive?: string;
  fantasy?: string;
  limit?: Partial<Limits>;
  quiet?: boolean;
}

export function parseNumberFlag(text: string): number {
  const value = text.trim() === '' ? Number.NaN : Number(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError('It must be a number.');
  return value;
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectLimit(text: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [name, value] = text.split('=');
  if (value === undefined) throw new InvalidArgumentError('It must be NAME=NUMBER.');
  return { ...earlier, [name]: parseNumberFlag(value) };
}

export function addDocumentFlags(command: Command): Command {
  return command
    .optionsGroup('Size:')
    .option('-w, --width <pixels>', 'width; alone, it keeps the aspect ratio', parseNumberFlag)
    .option('-H, --height <pixels>', 'height; with --width, the drawing is fitted and centred', parseNumberFlag)
    .option('-s, --scale <factor>', "multiply the document's own size", parseNumberFlag)
    .option('--dpi <number>', 'pixels an inch, for a size in mm, in or pt (default: 96)', parseNumberFlag)
    .optionsGroup('Style:')
    .option('-b, --background <color>', 'a CSS colour behind the drawing (default: transparent)')
    .option('--stylesheet <file>', 'a user style sheet')
    .option(
      '-l, --language <tags>',
      'languages for systemLanguage, with commas between (default: en)',
      (tags: string, earlier: string[] = []) => [...earlier, ...tags.split(',')],
    )
    .addOption(
      new Option('--color-scheme <scheme>', 'the preferred colour scheme (default: light)').choices(['light', 'dark']),
    )
    .optionsGroup('Fonts:')
    .option('--font-dir <folder>', 'a folder of fonts; repeatable', collect)
    .option('--font-file <file>', 'a font; repeatable', collect)
    .option('--no-system-fonts', "leave the host's installed fonts out")
    .option('--serif <family>', 'the family that serif means')
    .option('--sans-serif <family>', 'the family that sans-serif means')
    .option('--monospace <family>', 'the family that monospace means')
    .option('--cursive <family>', 'the family that cursive means')
    .option('--fantasy <family>', 'the family that fantasy means')
    .optionsGroup('Resources:')
    .option('--base-url <url>', 'what relative references are resolved against')
    .option('--root <folder>', "a folder that may be read, in place of the file's own; repeatable", collect)
    .option('--limit <name=number>', 'change a limit, such as elements=5e6; repeatable', collectLimit)
    .option('-q, --quiet', 'print no warnings and no progress');
}

export async function optionsFrom(flags: DocumentFlags): Promise<Options> {
  const { width, height, scale, dpi, background, colorScheme, baseUrl, serif, sansSerif, monospace, cursive, fantasy } =
    flags;
  const stylesheet = flags.stylesheet === undefined ? undefined : await readStylesheet(flags.stylesheet);
  return {
    ...{ width, height, scale, dpi, background, colorScheme, baseUrl, stylesheet },
    languages: flags.language,
    limits: flags.limit,
    resources: { roots: flags.root },
    fonts: {
      system: flags.systemFonts,
      dirs: flags.fontDir,
      files: flags.fontFile,
      families: { serif, sansSerif, monospace, cursive, fantasy },
    },
  };
}

async function readStylesheet(path: string): Promise<string> {
  try {
    return new TextDecoder().decode(await readFile(path));
  } catch (cause) {
    throw new Error(`Cannot read the style sheet ${path}`, { cause });
  }
}
