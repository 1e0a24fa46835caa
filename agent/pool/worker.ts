import { writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { parentPort } from 'node:worker_threads';
import { TulisError } from '../../core/errors.js';
import { encodeDocument } from '../export/export-picture.js';
import { loadExtensions } from '../export/load-extensions.js';
import type { Outcome, Task } from './task.js';

export default async function runTask(task: Task): Promise<Outcome> {
  // A job's time runs from here, so that waiting for a worker costs it nothing.
  parentPort?.postMessage({ started: task.id });
  try {
    const source = typeof task.source === 'object' && 'href' in task.source ? new URL(task.source.href) : task.source;
    const extensions = await loadExtensions(task.extensionModules);
    const encoded = await encodeDocument(source, task.format, { ...task.options, extensions });
    const { content } = encoded;
    let bytes: Uint8Array | undefined;
    // The draft is the pool's to make and remove: a job that was given up must not bring it back.
    if (task.draft) await writeFile(task.draft, content, { flag: 'r+' });
    else bytes = content instanceof Uint8Array ? content : await buffer(content);
    return { picture: { width: encoded.width, height: encoded.height, warnings: encoded.warnings }, bytes };
  } catch (error) {
    if (!(error instanceof TulisError)) throw error;
    const { code, message, line, column, limit } = error;
    return { failure: { code, message, line, column, limit } };
  }
}
