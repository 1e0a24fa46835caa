import { getOrCreate } from '../../core/collections.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { Bridge } from '../bridge.js';

/** Bridges by namespace and local name. */
export class BridgeRegistry {
  /** Serves every element that has no bridge of its own, outside the reserved namespaces. */
  defaultBridge: Bridge | undefined;
  readonly reservedNamespaces = new Set(['', SVG_NAMESPACE]);
  readonly #byNamespace = new Map<string, Map<string, Bridge>>();

  put(namespaceURI: string, localName: string, bridge: Bridge): void {
    getOrCreate(this.#byNamespace, namespaceURI, () => new Map()).set(localName, bridge);
  }

  remove(namespaceURI: string, localName: string): void {
    this.#byNamespace.get(namespaceURI)?.delete(localName);
  }

  get(namespaceURI: string, localName: string): Bridge | undefined {
    const bridge = this.#byNamespace.get(namespaceURI)?.get(localName);
    return bridge ?? (this.reservedNamespaces.has(namespaceURI) ? undefined : this.defaultBridge);
  }
}
