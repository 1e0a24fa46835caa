import type { MessagePort } from 'node:worker_threads';
import { BlockedResource } from '../../bridge/resources/document-loader.js';
import { messageOf, TulisError } from '../../core/errors.js';
import { type Failure, failureOf } from './task.js';

/** How a read ended, in a form that can go to another thread or machine. `bytes` is absent where the host declined. */
export type ReadResult<Bytes = Uint8Array> =
  { bytes?: Bytes } | { blocked: string } | { failed: string } | { failure: Failure };

export async function resultOfRead(read: () => Promise<Uint8Array | undefined>): Promise<ReadResult> {
  try {
    const bytes = await read();
    if (!bytes) return {};
    if (!ArrayBuffer.isView(bytes)) return { failed: 'resources.load must give a Uint8Array or undefined' };
    return { bytes: new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength) };
  } catch (error) {
    if (error instanceof TulisError) return { failure: failureOf(error) };
    return error instanceof BlockedResource ? { blocked: error.message } : { failed: messageOf(error) };
  }
}

/** On the owner's thread: answers a worker's questions until the port is closed. */
export function answerReads(port: MessagePort, read: (url: URL) => Promise<ReadResult>): void {
  port.on('message', async ({ id, href }: { id: number; href: string }) => {
    port.postMessage({ id, result: await read(new URL(href)) });
  });
}

/** On a worker: a function that reads through the owner. */
export function readThrough(port: MessagePort): (url: URL) => Promise<Uint8Array> {
  const waiting: ((result: ReadResult) => void)[] = [];
  port.on('message', ({ id, result }: { id: number; result: ReadResult }) => waiting[id](result));
  return async ({ href }) => {
    const result = await new Promise<ReadResult>((answer) => port.postMessage({ id: waiting.push(answer) - 1, href }));
    if ('failure' in result) throw new TulisError(result.failure.code, result.failure.message, result.failure);
    if ('failed' in result) throw new Error(result.failed);
    if ('blocked' in result) throw new BlockedResource(result.blocked);
    if (!result.bytes) throw new BlockedResource('the host declined to load it');
    return result.bytes;
  };
}
