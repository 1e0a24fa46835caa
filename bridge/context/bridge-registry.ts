import { getOrCreate } from '../../core/collections.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { Bridge } from '../bridge.js';

/** Bridges by namespace and local name. */
export class BridgeRegistry {
  /** Serves every element that has no bridge of its own, outside the reserved namespaces. */
  defaultBridge: Bridge | undefined;
  readonly reservedNamespaces = new Set(['', SVG_NAMESPACE]);
  #byNamespace = new Map<string, Map<string, Bridge>>();
  /** Whether the maps are also another registry's, and so have to be copied before a change. */
  #isShared = false;

  /** Takes what another registry holds now. */
  copyFrom(other: BridgeRegistry): this {
    for (const namespaceURI of other.reservedNamespaces) this.reservedNamespaces.add(namespaceURI);
    this.#byNamespace = other.#byNamespace;
    this.#isShared = other.#isShared = true;
    return this;
  }

  put(namespaceURI: string, localName: string, bridge: Bridge): void {
    getOrCreate(this.#ownMaps(), namespaceURI, () => new Map()).set(localName, bridge);
  }

  remove(namespaceURI: string, localName: string): void {
    this.#ownMaps().get(namespaceURI)?.delete(localName);
  }

  get(namespaceURI: string, localName: string): Bridge | undefined {
    const bridge = this.#byNamespace.get(namespaceURI)?.get(localName);
    return bridge ?? (this.reservedNamespaces.has(namespaceURI) ? undefined : this.defaultBridge);
  }

  #ownMaps(): Map<string, Map<string, Bridge>> {
    if (this.#isShared) this.#byNamespace = new Map([...this.#byNamespace].map(([key, map]) => [key, new Map(map)]));
    this.#isShared = false;
    return this.#byNamespace;
  }
}
