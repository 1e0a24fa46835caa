import { basename, dirname } from 'node:path';
import { type ExportPictureOptions, exportPicture, TulisError } from '../index.js';
import type { BatchLayout } from './batch/plan.js';
import { extensionsFrom } from './document-flags.js';
import { isStandardOutput, makeFolder, nameOf, outputOf, protectedFiles, sourceOf } from './files.js';
import { formatOf, formatOfName, type RenderFlags, renderOptionsFrom, renderSizesOf } from './render-flags.js';
import { progressBar } from './report.js';
import type { Results } from './results.js';
import { fillTemplate, isTemplate, stemOf } from './sizes.js';

/** The options for drawing on this thread, where a timeout is checked as the work goes on. */
export async function localOptionsFrom(flags: RenderFlags): Promise<ExportPictureOptions> {
  const options = await renderOptionsFrom(flags);
  const limits = flags.timeout ? { ...options.limits, milliseconds: flags.timeout * 1000 } : options.limits;
  return { ...options, limits, extensions: await extensionsFrom(flags) };
}

/** Draws one input, or the pages of one PDF, at each size. */
export async function renderOne(
  inputs: string[],
  flags: RenderFlags,
  results: Results,
  extra?: ExportPictureOptions,
): Promise<void> {
  const [input] = inputs;
  if (inputs.filter((one) => one === '-').length > 1) throw new Error('Standard input can be read only once');
  const template = flags.output;
  const stem = input === '-' ? 'stdin' : stemOf(basename(input));
  const jobs = renderSizesOf(flags).map((size) => {
    const name = isTemplate(template) ? fillTemplate(template, stem, size) : template;
    return { size, name, output: outputOf(name, flags) };
  });
  const twice = jobs.find(({ name }, index) => jobs.findIndex((other) => other.name === name) < index);
  if (twice) throw new Error(`Several sizes would have the name ${twice.name}`);
  const options = {
    ...(await localOptionsFrom(flags)),
    ...extra,
    protect: inputs.flatMap((one) => protectedFiles(one, flags)),
  };
  results.checkFlags();
  const source = inputs.length > 1 ? await Promise.all(inputs.map(sourceOf)) : await sourceOf(input);
  for (const [index, { size, name, output }] of jobs.entries()) {
    const file = isStandardOutput(name) ? undefined : name;
    if (file !== undefined && isTemplate(dirname(template ?? ''))) makeFolder(dirname(file));
    try {
      const onProgress = progressBar('rows', flags.quiet);
      const { pages, ...picture } = await exportPicture(source, output, { ...options, ...size.options, onProgress });
      for (const [at, one] of inputs.entries()) {
        const warnings = picture.warnings.filter(({ page = 1 }) => page === at + 1);
        results.succeed(index * inputs.length + at, nameOf(one), file, { ...picture, ...pages?.[at], warnings });
      }
    } catch (error) {
      const at = error instanceof TulisError && error.page ? error.page - 1 : 0;
      results.fail(index * inputs.length + at, nameOf(inputs[at]), file, error);
    }
  }
}

export function layoutOf(folder: string, flags: RenderFlags): BatchLayout {
  const { name = '{name}' } = flags;
  const format = formatOf(flags) ?? 'png';
  const template = formatOfName(name) ? name : `${name}.${format === 'jpeg' ? 'jpg' : format}`;
  return { folder, template, sizes: renderSizesOf(flags) };
}

export async function renderBatch(
  inputs: string[],
  folder: string,
  flags: RenderFlags,
  results: Results,
): Promise<void> {
  if (inputs.includes('-')) throw new Error('Standard input has no name to give its output: use -o, not --out-dir');
  const { Batch, planBatch } = await import('./batch/batch.js');
  const items = await planBatch(inputs, layoutOf(folder, flags));
  const options = { ...(await renderOptionsFrom(flags)), format: formatOf(flags) ?? 'png' };
  results.checkFlags();
  const createBatch = () => new Batch(items, folder, options, flags, results);
  if (flags.queue !== undefined)
    return (await (await import('./batch/send.js')).sendBatch(flags.queue, flags, createBatch)).finish();
  const batch = createBatch();
  await batch.drawLocally();
  batch.finish();
}
