import type { MessagePort } from 'node:worker_threads';
import type { ErrorCode, ErrorDetails, TulisError } from '../../core/errors.js';
import type { ExportedPicture, ExportPictureOptions } from '../export/export-picture.js';
import type { PictureFormat } from '../export/formats.js';
import type { SharedFont } from './shared-fonts.js';

/** What a worker is sent. A `URL` does not survive the trip, so it goes as text. */
export interface Task {
  readonly id: number;
  readonly source: string | Uint8Array | { href: string };
  readonly format: PictureFormat;
  readonly options: ExportPictureOptions;
  readonly fonts?: readonly SharedFont[];
  /** Where to ask the owner for resources: those that `resources.load` is asked for, or with `forAll` files too. */
  readonly owner?: { readonly port: MessagePort; readonly forAll: boolean };
  readonly extensionModules: readonly string[];
  /** The file to fill. Without one, the bytes are sent back. */
  readonly draft?: string;
}

/** A `TulisError` as data. Thrown, it would lose its class and its fields on the way. */
export type Failure = ErrorDetails & { code: ErrorCode; message: string };

export function failureOf({ code, message, line, column, limit }: TulisError): Failure {
  return { code, message, line, column, limit };
}

/** `thrown` is any other error, such as an extension's. */
export type Outcome = { picture: ExportedPicture; bytes?: Uint8Array } | { failure: Failure } | { thrown: unknown };
