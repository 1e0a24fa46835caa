import { messageOf, TulisError } from '../../core/errors.js';
import type { SourceElement } from '../../dom/source-element.js';

/** What to throw for an error that has come out of an element's bridge. The innermost element is the one named. */
export function bridgeFailure(cause: unknown, { prefix, localName, line, column }: SourceElement): unknown {
  // The budget turns a full stack into the limit of depth.
  if (cause instanceof TulisError || (cause instanceof RangeError && cause.message.includes('call stack')))
    return cause;
  const name = `<${prefix ? `${prefix}:` : ''}${localName}>${line ? ` on line ${line}` : ''}`;
  const place = line ? { line, column } : {};
  return new TulisError('bridge-failed', `The bridge of ${name} failed: ${messageOf(cause)}`, { cause, ...place });
}
