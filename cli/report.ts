import { type Diagnostic, TulisError } from '../index.js';

const CLEAR_LINE = '\r\x1b[K';
const BAR_WIDTH = 20;
const REDRAW_MILLISECONDS = 100;

/** Control codes and the marks that turn text around, with which a document could garble or forge a line. */
const UNPRINTABLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]+/gu;

let isProgressShown = false;
let flagWarnings: string[] = [];

function locate(file: string, { line, column }: { line?: number; column?: number }): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write(CLEAR_LINE);
  isProgressShown = false;
}

/** A bar on one line of a terminal, for work of more than one step. Logs and pipes get none. */
export function progressBar(unit: string, quiet = false): (done: number, total: number) => void {
  let drawnAt = Number.NEGATIVE_INFINITY;
  return (done, total) => {
    if (done >= total) return clearProgress();
    if (quiet || !process.stderr.isTTY || performance.now() - drawnAt < REDRAW_MILLISECONDS) return;
    drawnAt = performance.now();
    const bar = '#'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '-');
    process.stderr.write(`${CLEAR_LINE}[${bar}] ${done}/${total} ${unit}`);
    isProgressShown = true;
  };
}

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, ' ');
}

export function printLine(line: string): void {
  clearProgress();
  process.stderr.write(`${printable(line)}\n`);
}

export function printJson(value: unknown): void {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  clearProgress();
  process.stdout.write(`${JSON.stringify(value).replace(UNPRINTABLE, (run) => Array.from(run, escaped).join(''))}\n`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The reason in a file system's error, without its code and path. */
export function reasonOf(error: unknown): string {
  return /^E[A-Z]+: ([^,]+)/.exec(messageOf(error))?.[1] ?? messageOf(error);
}

/** Notes that a flag may not do what was meant. */
export function warnOfFlag(message: string): void {
  flagWarnings.push(message);
}

/** Prints what was noted, or with `strict` throws it. */
export function takeFlagWarnings({
  quiet,
  json,
  strict,
}: {
  quiet?: boolean;
  json?: boolean;
  strict?: boolean;
}): string[] {
  const messages = flagWarnings;
  flagWarnings = [];
  if (strict && messages.length > 0) throw new TulisError('warning', messages[0]);
  if (!quiet && !json) for (const message of messages) printLine(`tulis: warning: ${message}`);
  return messages;
}

export function reportWarnings(file: string, warnings: readonly Diagnostic[]): void {
  for (const warning of warnings) {
    const times = warning.count ? ` (${warning.count} times)` : '';
    printLine(`${locate(file, warning)}: warning: ${warning.message}${times}`);
  }
}

/** Whether an error lies in what the command was given, and not in the document. */
function isUsageError(error: TulisError): boolean {
  return error.code === 'bad-option' || error.code === 'unwritable-output';
}

/** Prints one line and makes the exit status 1. In a batch the line always names the file. */
export function reportFailure(error: unknown, file = 'tulis', inBatch = false): void {
  const place = error instanceof TulisError ? locate(isUsageError(error) && !inBatch ? 'tulis' : file, error) : file;
  printLine(`${place}: error: ${messageOf(error)}`);
  process.exitCode = 1;
}
