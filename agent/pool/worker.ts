import { writeFile } from 'node:fs/promises';
import { parentPort } from 'node:worker_threads';
import { TulisError } from '../../core/errors.js';
import { Services } from '../container.js';
import { bytesOf, type ExportPictureOptions, encodeDocument } from '../export/export-picture.js';
import { loadExtensions } from '../export/load-extensions.js';
import { readThrough } from './remote-reads.js';
import { receiveFonts } from './shared-fonts.js';
import { failureOf, type Outcome, type Task } from './task.js';

/** A thread serves one pool, whose modules never change. */
let extensions: ExportPictureOptions['extensions'];

async function optionsOf({ options, fonts, owner, extensionModules }: Task): Promise<ExportPictureOptions> {
  extensions ??= await loadExtensions(extensionModules);
  const all = { ...options, extensions };
  if (fonts) all.fonts = { ...options.fonts, data: receiveFonts(fonts) };
  if (!owner) return all;
  const read = readThrough(owner.port);
  if (owner.forAll) all.configure = (services) => services.rebind(Services.resourceReader).toConstantValue({ read });
  else all.resources = { ...options.resources, load: read };
  return all;
}

export default async function runTask(task: Task): Promise<Outcome> {
  // A job's time runs from here, so that waiting for a worker costs it nothing.
  parentPort?.postMessage({ started: task.id });
  try {
    const { source } = task;
    const isUrl = typeof source === 'object' && 'href' in source;
    const encoded = await encodeDocument(isUrl ? new URL(source.href) : source, task.format, await optionsOf(task));
    const { width, height, warnings, content } = encoded;
    // The draft is the pool's to make and remove: a job that was given up must not bring it back.
    if (task.draft) await writeFile(task.draft, content, { flag: 'r+' });
    // A view would take all of its buffer along.
    return {
      picture: { width, height, warnings },
      bytes: task.draft ? undefined : new Uint8Array(await bytesOf(content)),
    };
  } catch (error) {
    return error instanceof TulisError ? { failure: failureOf(error) } : { thrown: error };
  } finally {
    task.owner?.port.close();
  }
}
