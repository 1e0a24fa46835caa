import { readFile } from 'node:fs/promises';
import { type Command, Option } from 'commander';
import { sliderExtension } from '../extensions/slider/index.js';
import { type Limits, loadExtensions, type Options } from '../index.js';
import { collect, collectLimit, parseArea, parsePixels, parsePositive } from './flag-values.js';

/** The flags that every command which reads a document has. */
export interface DocumentFlags {
  width?: number;
  height?: number;
  scale?: number;
  dpi?: number;
  area?: Options['area'];
  id?: string;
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
  scripts?: boolean;
  extension?: string[];
  quiet?: boolean;
}

export function addDocumentFlags(command: Command): Command {
  return command
    .optionsGroup('Size:')
    .option('-w, --width <pixels>', 'width; alone, it keeps the aspect ratio', parsePixels)
    .option('-H, --height <pixels>', 'height; with --width, the drawing is fitted and centred', parsePixels)
    .option('-s, --scale <factor>', "multiply the document's own size", parsePositive)
    .option('--dpi <number>', 'pixels an inch, for a size in mm, in or pt (default: 96)', parsePositive)
    .option('-a, --area <x,y,width,height>', 'draw only this part, given in the CSS pixels of the document', parseArea)
    .option('-i, --id <id>', 'draw only this element, cropped to what it paints')
    .optionsGroup('Style:')
    .option('-b, --background <color>', 'a CSS colour behind the drawing (default: transparent)')
    .option('--stylesheet <file>', 'a user style sheet')
    .option(
      '-l, --language <tags>',
      'languages for systemLanguage, with commas between (default: en)',
      (tags: string, earlier: string[] = []) => [...earlier, ...tags.split(',').map((tag) => tag.trim())],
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
    .option('--scripts', "run the document's scripts, with all your rights: only for files that you trust")
    .option('--extension <file>', 'an ES module whose default export is an extension, or a list; repeatable', collect)
    .optionsGroup('Options:')
    .option('-q, --quiet', 'print no warnings and no progress');
}

/** The extensions as a worker thread loads them. */
export function extensionModulesOf(flags: DocumentFlags): (string | URL)[] {
  return [new URL('slider.js', import.meta.url), ...(flags.extension ?? [])];
}

export async function optionsFrom(flags: DocumentFlags): Promise<Options> {
  const extensions = [sliderExtension, ...(await loadExtensions(flags.extension ?? []))];
  return { ...(await plainOptionsFrom(flags)), extensions };
}

/** The options that can be sent to another thread: all but the extensions. */
export async function plainOptionsFrom(flags: DocumentFlags): Promise<Options> {
  const { width, height, scale, dpi, background, colorScheme, baseUrl, serif, sansSerif, monospace, cursive, fantasy } =
    flags;
  const stylesheet = flags.stylesheet === undefined ? undefined : await readStylesheet(flags.stylesheet);
  return {
    ...{ width, height, scale, dpi, background, colorScheme, baseUrl, stylesheet },
    area: flags.area,
    id: flags.id,
    scripts: flags.scripts ? 'trusted' : 'off',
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
