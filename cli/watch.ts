import { setTimeout } from 'node:timers/promises';
import { exportPicture } from '../index.js';
import { Batch, planBatch } from './batch/batch.js';
import type { BatchItem } from './batch/plan.js';
import { filesInFlags, isStandardOutput } from './files.js';
import { Inputs } from './inputs.js';
import { formatOf, type RenderFlags, renderOptionsFrom } from './render-flags.js';
import { layoutOf, localOptionsFrom, renderOne } from './render-run.js';
import { printLine } from './report.js';
import { Results } from './results.js';

/** Milliseconds between two looks at the files. */
const SHORTEST_PAUSE = 200;
/** A large folder is looked at less often, so that watching takes about this share of a processor at most. */
const BUSY_SHARE = 0.05;

/** Looks for changes, and gives the work that they call for. */
type Watcher = () => Promise<((results: Results) => Promise<void>) | undefined>;

function watchOne(inputs: string[], flags: RenderFlags): Watcher {
  let known: Inputs | undefined;
  return async () => {
    if (known && !known.hasChanged) return undefined;
    known = new Inputs([...inputs, ...filesInFlags(flags)]);
    const { configure } = known;
    return async (results) => {
      await renderOne(inputs, flags, results, { configure });
      if (!process.exitCode && !flags.quiet && !flags.json) printLine(`Drew ${inputs.join(', ')}`);
    };
  };
}

function watchBatch(inputs: string[], folder: string, flags: RenderFlags): Watcher {
  const layout = layoutOf(folder, flags);
  const keyOf = (item: BatchItem): string => `${item.input}\0${'problem' in item ? item.problem : item.output}`;
  let known = new Map<string, Inputs>();
  return async () => {
    const before = known;
    const stale: BatchItem[] = [];
    known = new Map();
    for (const item of await planBatch(inputs, layout)) {
      const old = before.get(keyOf(item));
      const isFresh = old && !old.hasChanged;
      known.set(keyOf(item), isFresh ? old : new Inputs('problem' in item ? [] : [item.input, ...filesInFlags(flags)]));
      if (!isFresh) stale.push(item);
    }
    if (stale.length === 0) return undefined;
    return async (results) => {
      const { extensions, limits } = await localOptionsFrom(flags);
      const options = { ...(await renderOptionsFrom(flags)), limits, format: formatOf(flags) ?? 'png' };
      results.checkFlags();
      const batch = new Batch(stale, folder, options, flags, results);
      await batch.drawWith(
        (source, file, given, item) =>
          exportPicture(source, file, { ...given, extensions, configure: known.get(keyOf(item))?.configure }),
        1,
      );
      batch.finish();
    };
  };
}

/** Draws, and then draws again whatever a changed file bears on, until the process is stopped. */
export async function watch(inputs: string[], flags: RenderFlags): Promise<never> {
  const { outDir, output } = flags;
  if (flags.queue !== undefined) throw new Error('--watch cannot be used with --queue');
  if (inputs.includes('-')) throw new Error('--watch needs a file, not standard input');
  if (outDir === undefined && isStandardOutput(output)) throw new Error('--watch needs -o FILE or --out-dir FOLDER');
  const look = outDir === undefined ? watchOne(inputs, flags) : watchBatch(inputs, outDir, flags);
  if (!flags.quiet && !flags.json) printLine('Watching for changes. Ctrl+C stops.');
  for (;;) {
    const started = performance.now();
    const work = await look();
    const pause = Math.max(SHORTEST_PAUSE, (performance.now() - started) / BUSY_SHARE);
    process.exitCode = undefined;
    if (work) await Results.of(flags, work);
    await setTimeout(pause);
  }
}
