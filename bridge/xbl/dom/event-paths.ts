/** What sXBL needs of a DOM's own event dispatch. The standard interfaces let only HTML elements have shadow roots. */
export interface EventPaths {
  /** Makes `tree` a shadow tree of `host`, which the events that `crosses` accepts go on to. */
  attachShadow(tree: Element, host: Element, crosses: (event: Event) => boolean): void;
  detachShadow(tree: Node): void;
  /**
   * Calls `route` for each event whose path reaches a node, before any listener runs. A node that it gives is next on
   * the path, in place of the parent. With no `route`, the node is as it was.
   */
  routeEvents(node: Node, route?: (type: string) => Node | null | undefined): void;
  /** Calls the listeners of `holder` for an event that is at another element. */
  callListeners(holder: Node, event: Event, capture: boolean): void;
}

/** The part of a context through which the agent offers them, where the DOM allows it. */
export class HostEvents {
  paths: EventPaths | undefined;
}
