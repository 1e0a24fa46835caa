// What is stored in Redis. Jobs outlive releases: a change of meaning needs a new version, and a reader for the old.
import { TulisError } from '../../core/errors.js';
import type { ExportedPicture } from '../export/export-picture.js';
import type { PoolJobOptions } from '../pool/job-options.js';
import type { ReadResult } from '../pool/remote-reads.js';
import type { Failure } from '../pool/task.js';

export const JOB_VERSION = 1;
/** For a document with all that it refers to, and for a result. In base64 it stays well under Redis's 512 MB. */
const MOST_BYTES = 128 * 2 ** 20;

export interface JobData {
  readonly version: typeof JOB_VERSION;
  /** Names the list that the reply goes to. Every version has it, so that any job can be answered. */
  readonly sender: string;
  readonly source: { text: string } | { base64: string };
  readonly options: PoolJobOptions;
  /** The SHA-256 of each font, which is stored once under `fontKey`. */
  readonly fonts: readonly string[];
  /** What the sender has read so far, by URL, with bytes in base64. */
  readonly resources: Record<string, ReadResult<string>>;
}

/** What a worker must be given before it can draw a job. */
export interface Needs {
  readonly urls: readonly string[];
  readonly fonts: readonly string[];
}

export type Reply = { picture: ExportedPicture; bytes: Uint8Array } | { failure: Failure } | { needs: Needs };

export const repliesKey = (sender: string): string => `tulis-replies:${sender}`;
export const fontKey = (hash: string): string => `tulis-font:${hash}`;
export const triesKey = (job: string): string => `tulis-tries:${job}`;

/** The options that a job may have. Any other, now or in future, is refused until it is known to be safe here. */
const JOB_OPTIONS: ReadonlySet<string> = new Set([
  ...['width', 'height', 'fit', 'maxWidth', 'maxHeight', 'scale', 'dpi', 'area', 'id', 'crop', 'sizes'],
  ...['background', 'time', 'baseUrl', 'stylesheet', 'languages', 'colorScheme', 'fonts'],
  ...['format', 'quality', 'compression', 'colors', 'dither', 'strict', 'limits', 'timeout'],
  ...['page', 'orientation', 'margin', 'metadata', 'text'],
]);
const FONT_OPTIONS: ReadonlySet<string> = new Set(['system', 'families']);

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function checkJobOptions(options: object): void {
  const strayIn = (object: object, known: ReadonlySet<string>): string | undefined =>
    Object.entries(object).find(([name, value]) => value !== undefined && !known.has(name))?.[0];
  const strayFont = strayIn((options as PoolJobOptions).fonts ?? {}, FONT_OPTIONS);
  const stray = strayIn(options, JOB_OPTIONS) ?? (strayFont && `fonts.${strayFont}`);
  if (stray) throw new TulisError('bad-option', `A job in the queue cannot have the option ${stray}`);
}

export function senderOf(data: unknown): string | undefined {
  return isObject(data) && typeof data.sender === 'string' && /^[\w-]{1,64}$/.test(data.sender)
    ? data.sender
    : undefined;
}

/** Anyone who can write to Redis can make a job, so a worker believes none of it. */
export function readJob(data: unknown): JobData {
  const { version, source, options, fonts, resources } = isObject(data) ? data : ({} as Record<string, unknown>);
  if (version !== JOB_VERSION) {
    throw new TulisError(
      'bad-option',
      `The job is of format version ${version}, and this worker reads ${JOB_VERSION}: upgrade the worker`,
    );
  }
  const isWhole =
    isObject(source) &&
    typeof ('text' in source ? source.text : source.base64) === 'string' &&
    isObject(options) &&
    Array.isArray(fonts) &&
    fonts.every((hash) => typeof hash === 'string' && /^[\da-f]{64}$/.test(hash)) &&
    isObject(resources) &&
    Object.values(resources).every((one) => isObject(one) && typeof (one.bytes ?? '') === 'string');
  if (!isWhole) throw new TulisError('bad-option', 'The job is damaged');
  checkJobOptions(options);
  return data as JobData;
}

export function requireSmall(what: string, bytes: number): void {
  if (bytes <= MOST_BYTES) return;
  throw new TulisError('limit-exceeded', `${what} exceeds the ${MOST_BYTES / 2 ** 20} MB that the queue carries`, {
    limit: 'queueBytes',
  });
}

/** One line of JSON, and then the picture's bytes as they are. */
export function packReply(job: string, reply: Reply): Buffer {
  const head = JSON.stringify({ version: JOB_VERSION, job, ...reply, bytes: undefined });
  return Buffer.concat([Buffer.from(`${head}\n`), 'bytes' in reply ? reply.bytes : new Uint8Array()]);
}

export function unpackReply(packed: Buffer): { job: string; reply: Reply } {
  const end = packed.indexOf('\n');
  const { job, ...reply } = JSON.parse(packed.toString('utf8', 0, end));
  return { job, reply: { ...reply, bytes: new Uint8Array(packed.subarray(end + 1)) } };
}
