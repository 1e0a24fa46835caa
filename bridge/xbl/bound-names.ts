import type { BridgeContext } from '../bridge-context.js';
import { BoundElementBridge } from './bridges.js';
import { XBL_NAMESPACE } from './names.js';

/** Registers a bridge for each element name while a document, or an image in it, has a definition of that name. */
export class BoundNames {
  readonly #context: BridgeContext;
  readonly #bridge = new BoundElementBridge();
  readonly #users = new Map<string, number>();

  constructor(context: BridgeContext) {
    this.#context = context;
  }

  /** A definition beats the default bridge, but no other. */
  canBind({ namespaceURI, localName }: { namespaceURI: string; localName: string }): boolean {
    const bridge = this.#context.getBridge(namespaceURI, localName);
    // No element has the empty name, so that finds the default bridge.
    const isFree = bridge === this.#bridge || bridge === this.#context.getBridge(namespaceURI, '');
    return isFree && namespaceURI !== XBL_NAMESPACE;
  }

  /** Follows a change in the name keys that one document defines. */
  replace(old: ReadonlySet<string>, names: ReadonlySet<string>): void {
    for (const key of names) if (!old.has(key)) this.#count(key, 1);
    for (const key of old) if (!names.has(key)) this.#count(key, -1);
  }

  #count(key: string, change: 1 | -1): void {
    const users = (this.#users.get(key) ?? 0) + change;
    const [localName] = key.split(' ', 1);
    const namespaceURI = key.slice(localName.length + 1);
    if (users === 0) this.#users.delete(key);
    else this.#users.set(key, users);
    const isOurs = this.#context.getBridge(namespaceURI, localName) === this.#bridge;
    if (change > 0 && !isOurs) this.#context.putBridge(namespaceURI, localName, this.#bridge);
    if (users === 0 && isOurs) this.#context.removeBridge(namespaceURI, localName);
  }
}
