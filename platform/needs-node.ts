import { TulisError } from '../core/errors.js';

export function needsNode(what: string, instead?: string): never {
  throw new TulisError('needs-node', `${what} needs Node.js${instead ? `; here, ${instead}` : ''}`);
}
