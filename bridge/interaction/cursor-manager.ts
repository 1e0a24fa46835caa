import { isLink } from '../../dom/element-roles.js';
import type { BridgeContext } from '../bridge-context.js';
import { type Hit, styleAt } from './hit.js';
import { inputBridgeOf } from './input.js';

const KEYWORD =
  /^(default|none|context-menu|help|pointer|progress|wait|cell|crosshair|text|vertical-text|alias|copy|move|no-drop|not-allowed|grab|grabbing|all-scroll|zoom-(in|out)|([nsew]|[ns][ew]|ew|ns|nesw|nwse|col|row)-resize)$/;

/**
 * Knows which cursor the host should show.
 *
 * @example view.context.getCursorManager().cursor; // 'pointer' over a link
 */
export class CursorManager {
  readonly context: BridgeContext;
  #cursor = 'default';

  constructor(context: BridgeContext) {
    this.context = context;
  }

  /** A CSS keyword, and never `auto`. Of a list with images, it is the keyword at the end. */
  get cursor(): string {
    return this.#cursor;
  }

  /** @internal Tells whether the cursor has changed. */
  follow(hit: Hit | null): boolean {
    const old = this.#cursor;
    this.#cursor = hit ? cursorAt(hit) : 'default';
    return this.#cursor !== old;
  }
}

function cursorAt(hit: Hit): string {
  const { cursor } = styleAt(hit);
  const keyword = cursor
    .slice(cursor.lastIndexOf(',') + 1)
    .trim()
    .toLowerCase();
  if (KEYWORD.test(keyword)) return keyword;
  const ofBridge = hit.instances.map((instance) => inputBridgeOf(instance).cursor).find(Boolean);
  if (ofBridge) return ofBridge;
  if (hit.drawn.some(isLink)) return 'pointer';
  return hit.instances[0].element.is('text') ? 'text' : 'default';
}
