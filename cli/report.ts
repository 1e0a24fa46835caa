import { type Diagnostic, TulisError } from '../index.js';

const CLEAR_LINE = '\r\x1b[K';
const BAR_WIDTH = 20;
const REDRAW_MILLISECONDS = 100;

let isProgressShown = false;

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

export function printLine(line: string): void {
  clearProgress();
  process.stderr.write(`${line.replace(/\p{Cc}+/gu, ' ')}\n`);
}

export function reportWarnings(file: string, warnings: readonly Diagnostic[]): void {
  for (const warning of warnings) printLine(`${locate(file, warning)}: warning: ${warning.message}`);
}

/** Whether an error lies in what the command was given, and not in the document. */
function isUsageError(error: TulisError): boolean {
  return error.code === 'bad-option' || error.code === 'unwritable-output';
}

/** Prints one line and makes the exit status 1. In a batch the line always names the file. */
export function reportFailure(error: unknown, file = 'tulis', inBatch = false): void {
  const place = error instanceof TulisError ? locate(isUsageError(error) && !inBatch ? 'tulis' : file, error) : file;
  printLine(`${place}: error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
