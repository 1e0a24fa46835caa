import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** Runs `tulis view` until the test ends or `stop` is called, and gives its address. */
export async function startViewer(file: string, ...flags: string[]) {
  const child = spawn(process.execPath, ['dist/cli.cjs', 'view', file, '--quiet', '--no-system-fonts', ...flags]);
  onTestFinished(() => void child.kill());
  const failed = once(child.stderr, 'data').then(([text]) => Promise.reject(new Error(String(text))));
  const [line] = await Promise.race([once(child.stdout, 'data'), failed]);
  return Object.assign(new URL(String(line).trim()), { stop: () => child.kill() && once(child, 'exit') });
}
