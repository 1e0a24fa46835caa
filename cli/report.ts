import { type Diagnostic, TulisError } from '../index.js';

function locate(file: string, { line, column }: { line?: number; column?: number }): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

function printLine(line: string): void {
  process.stderr.write(`${line.replace(/\p{Cc}+/gu, ' ')}\n`);
}

export function reportWarnings(file: string, warnings: readonly Diagnostic[]): void {
  for (const warning of warnings) printLine(`${locate(file, warning)}: warning: ${warning.message}`);
}

/** Prints one line and makes the exit status 1. */
export function reportFailure(error: unknown, file = 'tulis'): void {
  const place = error instanceof TulisError ? locate(error.code === 'bad-option' ? 'tulis' : file, error) : file;
  printLine(`${place}: error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
