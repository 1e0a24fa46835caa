import { fstatSync, statSync } from 'node:fs';
import type { Diagnostic } from '../../core/diagnostics.js';
import { TulisError } from '../../core/errors.js';
import { requireOption, type Source } from '../options.js';

/** A path, a `file:` URL, or the descriptor of an open file. */
export type FileName = string | URL | number;

/** The same for every name of one file, and `undefined` where there is no file. */
function identityOf(file: FileName): string | undefined {
  try {
    const options = { bigint: true, throwIfNoEntry: false } as const;
    const status = typeof file === 'number' ? fstatSync(file, options) : statSync(file, options);
    return status?.isFile() ? `${status.dev}:${status.ino}` : undefined;
  } catch {
    // Whoever reads or writes it will say what is wrong.
    return undefined;
  }
}

/** Throws where one of the outputs is the source or another protected file, under any name. */
export function refuseToReplace(
  source: Source | readonly Source[],
  protect: readonly FileName[] = [],
  outputs: Iterable<FileName>,
): void {
  requireOption(Array.isArray(protect), 'protect', 'an array of files', protect);
  const inputs = [...[source].flat().filter((one) => one instanceof URL), ...protect].flatMap(
    (file) => identityOf(file) ?? [],
  );
  if (inputs.length === 0) return;
  for (const output of outputs) {
    if (!inputs.includes(identityOf(output) ?? '')) continue;
    const name = typeof output === 'string' ? `: ${output}` : '';
    throw new TulisError('unwritable-output', `The output would replace the input${name}`);
  }
}

/** What `strict` makes of warnings. */
export function refuseWarnings(warnings: readonly Diagnostic[]): void {
  if (warnings.length === 0) return;
  const [first, ...rest] = warnings;
  const more = rest.length > 0 ? ` (and ${rest.length} more ${rest.length === 1 ? 'warning' : 'warnings'})` : '';
  throw new TulisError('warning', first.message + more, { line: first.line, column: first.column, page: first.page });
}
