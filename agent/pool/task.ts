import type { ErrorCode, ErrorDetails } from '../../core/errors.js';
import type { ExportedPicture, ExportPictureOptions } from '../export/export-picture.js';
import type { PictureFormat } from '../export/formats.js';

/** What a worker is sent. A `URL` does not survive the trip, so it goes as text. */
export interface Task {
  readonly id: number;
  readonly source: string | Uint8Array | { href: string };
  readonly format: PictureFormat;
  readonly options: ExportPictureOptions;
  readonly extensionModules: readonly string[];
  /** The file to fill. Without one, the bytes are sent back. */
  readonly draft?: string;
}

/** A thrown error would lose its class and its fields on the way back. */
export type Outcome =
  { picture: ExportedPicture; bytes?: Uint8Array } | { failure: ErrorDetails & { code: ErrorCode; message: string } };
