export type ErrorCode =
  | 'malformed-xml'
  | 'not-svg'
  | 'bad-diagram'
  | 'missing-package'
  | 'needs-node'
  | 'not-loaded'
  | 'bridge-failed'
  | 'bad-option'
  | 'limit-exceeded'
  | 'aborted'
  | 'unreadable-source'
  | 'unwritable-output'
  | 'encoding-failed'
  | 'warning'
  | 'worker-failed'
  | 'queue-full'
  | 'queue-unavailable'
  | 'disposed';

/** A place in a document. Lines and columns start at 1. */
export interface Place {
  readonly line?: number;
  readonly column?: number;
}

export interface ErrorDetails extends Place {
  readonly limit?: string;
  readonly page?: number;
  readonly cause?: unknown;
}

/** The one error that Tulis throws on purpose. `code` is stable; `message` is for people. */
export class TulisError extends Error {
  override readonly name = 'TulisError';
  readonly code: ErrorCode;
  readonly line?: number;
  readonly column?: number;
  /** The key of `Limits` that was exceeded, when `code` is `limit-exceeded`. */
  readonly limit?: string;
  /** In a PDF of several documents, the page that failed. The first is 1. */
  page?: number;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.line = details.line;
    this.column = details.column;
    this.limit = details.limit;
    this.page = details.page;
  }
}

export function messageOf(error: unknown): string {
  if (typeof error === 'object' && error !== null && 'message' in error) return String(error.message);
  return String(error);
}

const FATAL_CODES: readonly ErrorCode[] = ['limit-exceeded', 'aborted', 'not-loaded'];

/** Whether an error must end the whole job, rather than become a warning about one resource. */
export function isFatal(error: unknown): boolean {
  return error instanceof TulisError && FATAL_CODES.includes(error.code);
}
