export type FaultName =
  | 'TypeError'
  | 'DataCloneError'
  | 'IndexSizeError'
  | 'InvalidModificationError'
  | 'NetworkError'
  | 'NotAllowedError'
  | 'InvalidAccessError'
  | 'InvalidStateError'
  | 'NoModificationAllowedError'
  | 'NotSupportedError'
  | 'SyntaxError';

/** An exception that belongs to no window yet. A script sees it as its own window's `TypeError` or `DOMException`. */
export class Fault extends Error {
  constructor(name: FaultName, message: string) {
    super(message);
    this.name = name;
  }
}
