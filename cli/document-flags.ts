import { readFile } from 'node:fs/promises';
import { type Command, Option } from 'commander';
import { sliderExtension } from '../extensions/slider/index.js';
import { type Limits, loadExtensions, type Options } from '../index.js';
import {
  collect,
  collectFactors,
  collectLengths,
  collectLimit,
  type Length,
  parseArea,
  parseLength,
  parsePositive,
} from './flag-values.js';
import { printable, takeFlagWarnings } from './report.js';
import { oneSizeOf, pixelsOf } from './sizes.js';

/** The flags that every command which reads a document has. */
export interface DocumentFlags {
  width?: Length[][];
  height?: Length[][];
  scale?: Length[][];
  fit?: Options['fit'];
  maxWidth?: Length;
  maxHeight?: Length;
  dpi?: number;
  area?: Options['area'];
  id?: string;
  crop?: boolean;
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

/** To other converters `-h` is the height, so here it is help only where no size follows. */
function addShortHeight(command: Command): Command {
  const take = (text: string): void => {
    if (!/^[\d.]+\s*[a-z]{0,2}(,|$)/i.test(text)) command.help();
    command.setOptionValue('height', collectLengths(text, command.getOptionValue('height')));
  };
  return command
    .optionsGroup('Options:')
    .helpOption('--help', 'show this, as does -h with no number')
    .addOption(new Option('-h [pixels]').preset('').argParser(take).hideHelp());
}

export function addDocumentFlags(command: Command): Command {
  const sized = addShortHeight(command)
    .configureOutput({ outputError: (text, write) => write(text.split('\n').map(printable).join('\n')) })
    .optionsGroup('Size:')
    .option('-w, --width <pixels>', 'width, in pixels or as 210mm; alone, it keeps the aspect ratio', collectLengths)
    .option(
      '-H, --height <pixels>',
      'height, also as -h; with --width, the drawing is fitted and centred',
      collectLengths,
    )
    .option('-s, --scale <factor>', "multiply the document's own size", collectFactors)
    .addOption(
      new Option('--fit <how>', 'with both sides, inside leaves out the margins that contain adds').choices([
        'contain',
        'inside',
      ]),
    )
    .option('--max-width <pixels>', 'scale down what would be wider', parseLength)
    .option('--max-height <pixels>', 'scale down what would be higher', parseLength)
    .option('--dpi <number>', 'pixels an inch, for a size in mm, in or pt (default: 96)', parsePositive)
    .option('-a, --area <x,y,width,height>', 'draw only this part, given in the CSS pixels of the document', parseArea)
    .option('-i, --id <id>', 'draw only this element, cropped to what it paints, or this symbol')
    .option('--crop', 'cut off the margins in which nothing is painted');
  return addSettingFlags(
    sized
      .optionsGroup('Style:')
      .option('-b, --background <color>', 'a CSS colour behind the drawing (default: transparent)')
      .option('--stylesheet <file>', 'a user style sheet')
      .option(
        '-l, --language <tags>',
        'languages for systemLanguage, with commas between (default: en)',
        (tags: string, earlier: string[] = []) => [...earlier, ...tags.split(',').map((tag) => tag.trim())],
      )
      .addOption(
        new Option('--color-scheme <scheme>', 'the preferred colour scheme (default: light)').choices([
          'light',
          'dark',
        ]),
      )
      .optionsGroup('Resources:')
      .option('--base-url <url>', 'what relative references are resolved against')
      .option('--root <folder>', "a folder that may be read, in place of the file's own; repeatable", collect)
      .option('--scripts', "run the document's scripts, with all your rights: only for files that you trust"),
  );
}

/** The flags that say nothing of one document, which a queue's worker has too. */
export function addSettingFlags(command: Command): Command {
  return command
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
    .option('--limit <name=number>', 'change a limit, such as elements=5e6; repeatable', collectLimit)
    .option('--extension <file>', 'an ES module whose default export is an extension, or a list; repeatable', collect)
    .optionsGroup('Options:')
    .option('-q, --quiet', 'print no warnings and no progress');
}

/** The extensions as a worker thread loads them. */
export function extensionModulesOf(flags: DocumentFlags): (string | URL)[] {
  return [new URL('slider.js', import.meta.url), ...(flags.extension ?? [])];
}

export async function extensionsFrom(flags: DocumentFlags): Promise<Options['extensions']> {
  return [sliderExtension, ...(await loadExtensions(flags.extension ?? []))];
}

/** For a command that draws at one size. */
export async function optionsFrom(flags: DocumentFlags): Promise<Options> {
  const { options: size } = oneSizeOf(flags, 'only tulis render draws several sizes');
  takeFlagWarnings({ ...flags, json: false });
  return { ...(await plainOptionsFrom(flags)), ...size, extensions: await extensionsFrom(flags) };
}

/** The options that can be sent to another thread, but for the size. */
export async function plainOptionsFrom(flags: DocumentFlags, isPage = false): Promise<Options> {
  const { fit, crop, dpi, background, colorScheme, baseUrl, serif, sansSerif, monospace, cursive, fantasy } = flags;
  const stylesheet = flags.stylesheet === undefined ? undefined : await readStylesheet(flags.stylesheet);
  return {
    ...{ fit, crop, dpi, background, colorScheme, baseUrl, stylesheet },
    maxWidth: pixelsOf(flags.maxWidth, flags, isPage),
    maxHeight: pixelsOf(flags.maxHeight, flags, isPage),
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
