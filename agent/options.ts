import type { Container } from 'inversify';
import type { Clock } from '../anim/clock.js';
import type { BridgeExtension } from '../bridge/bridge.js';
import type { Color } from '../core/color.js';
import { TulisError } from '../core/errors.js';
import type { Limits } from '../core/limits.js';
import { parseColor } from '../css/values/color.js';
import type { PhotoCodecs } from '../formats/photo-codecs.js';
import type { Rect } from '../geometry/rect.js';

/** Markup, the bytes of an `.svg` or `.svgz`, or a `file:` URL. */
export type Source = string | Uint8Array | URL;

export interface FontOptions {
  /** Whether the host's installed fonts may be used. The default is true. */
  system?: boolean;
  dirs?: string[];
  files?: string[];
  data?: Uint8Array[];
  /** The families that the generic names stand for. */
  families?: { serif?: string; sansSerif?: string; monospace?: string; cursive?: string; fantasy?: string };
}

export interface ResourceOptions {
  /** Folders that may be read. The default is the document's own, if it has a `file:` URL. */
  roots?: string[];
  /** Asked for every URL that is not `file:` or `data:`. It is the only way to the network. `signal` is aborted with the job. */
  load?: (url: URL, job: { signal: AbortSignal }) => Promise<Uint8Array | undefined>;
}

export interface Options {
  /** In pixels. One keeps the aspect ratio; both give exactly that size, with the drawing fitted and centred. */
  width?: number;
  height?: number;
  /** With both sides, `inside` leaves out the margins that `contain`, the default, adds: the picture fits in that box. */
  fit?: 'contain' | 'inside';
  /** In pixels. A picture that would be larger is scaled down; none is scaled up. */
  maxWidth?: number;
  maxHeight?: number;
  /** Multiplies the document's own size. It has no effect on a given `width` or `height`. */
  scale?: number;
  /** Pixels an inch, for a document whose size is in physical units such as `mm`. The default is 96. */
  dpi?: number;
  /** Draws only this part of the document, given in its CSS pixels. */
  area?: Rect;
  /** Draws only the element with this id, cropped to what it paints. A `symbol` is drawn at its own size. */
  id?: string;
  /** Cuts off the margins in which nothing is painted. */
  crop?: boolean;
  /** A CSS colour. The default is transparent. */
  background?: string;
  /** Seconds on the document's timeline, or `end` for when all its animations that end have ended. The default is 0. */
  time?: number | 'end';
  /** What relative URLs are resolved against: a URL, or a file path. */
  baseUrl?: URL | string;
  /** A user style sheet, as CSS text. */
  stylesheet?: string;
  /** For `systemLanguage`. The default is `['en']`. */
  languages?: string[];
  colorScheme?: 'light' | 'dark';
  fonts?: FontOptions;
  resources?: ResourceOptions;
  /** Your own decoder and encoder for JPEG, WebP and AVIF, in place of the host's. */
  codecs?: PhotoCodecs;
  limits?: Partial<Limits>;
  extensions?: BridgeExtension[];
  signal?: AbortSignal;
  /** `trusted` runs the document's scripts, with the full powers of the process. The default is `off`. */
  scripts?: 'off' | 'trusted';
  /** What playback follows. The default is real time. */
  clock?: Clock;
  /** Rebinds services before anything is made. See `Services`. */
  configure?: (container: Container) => void;
}

export function requireOption(holds: boolean, name: string, expected: string, value: unknown): void {
  const shown = typeof value === 'string' ? `"${value}"` : String(value);
  if (!holds) throw new TulisError('bad-option', `${name} must be ${expected}, not ${shown}`);
}

export function requirePositive(name: string, value: number | undefined): void {
  requireOption(value === undefined || (Number.isFinite(value) && value > 0), name, 'a number above 0', value);
}

export function requireOneOf(name: string, value: string | undefined, ...choices: string[]): void {
  requireOption(value === undefined || choices.includes(value), name, `one of ${choices.join(', ')}`, value);
}

export function checkOptions(options: Options): void {
  requireOption(typeof options === 'object' && options !== null, 'The options', 'an object', options);
  const { time, stylesheet, languages, resources, fonts, extensions } = options;
  for (const name of ['width', 'height', 'maxWidth', 'maxHeight', 'scale', 'dpi'] as const)
    requirePositive(name, options[name]);
  requireOneOf('fit', options.fit, 'contain', 'inside');
  requireOneOf('scripts', options.scripts, 'off', 'trusted');
  requireOneOf('colorScheme', options.colorScheme, 'light', 'dark');
  requireOption(
    time === undefined || time === 'end' || (Number.isFinite(time) && time >= 0),
    'time',
    'a number, 0 or more, or "end"',
    time,
  );
  requireOption(stylesheet === undefined || typeof stylesheet === 'string', 'stylesheet', 'CSS text', stylesheet);
  const lists = {
    languages,
    'resources.roots': resources?.roots,
    'fonts.dirs': fonts?.dirs,
    'fonts.files': fonts?.files,
  };
  for (const [name, list] of Object.entries(lists)) {
    const valid = list === undefined || (Array.isArray(list) && list.every((item) => typeof item === 'string'));
    requireOption(valid, name, 'an array of strings', list);
  }
  const areExtensions = Array.isArray(extensions) && extensions.every((one) => typeof one?.registerTags === 'function');
  requireOption(
    extensions === undefined || areExtensions,
    'extensions',
    'an array of objects with registerTags',
    extensions,
  );
  for (const name of ['decode', 'encode'] as const) {
    const codec = options.codecs?.[name];
    requireOption(codec === undefined || typeof codec === 'function', `codecs.${name}`, 'a function', codec);
  }
  backgroundOf(options);
}

export function backgroundOf({ background, colorScheme = 'light' }: Options): Color | null {
  if (background === undefined || background === 'none') return null;
  const color = typeof background === 'string' ? parseColor(background, { colorScheme }) : undefined;
  requireOption(typeof color === 'object', 'background', 'a CSS colour', background);
  return color as Color;
}
