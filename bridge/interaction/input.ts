import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { GraphicsNodeBridge } from '../bridge.js';
import type { ElementInstance } from '../build/element-instance.js';

export interface Modifiers {
  readonly shiftKey: boolean;
  readonly ctrlKey: boolean;
  readonly altKey: boolean;
  readonly metaKey: boolean;
}

export type PointerType = 'mouse' | 'pen' | 'touch';

export interface BridgePointerInput extends Modifiers {
  /** `cancel` comes in place of `up` when the capture is lost before the release. */
  readonly type: 'down' | 'move' | 'up' | 'cancel';
  /** In the instance's own user space, inside its `transform`. */
  readonly x: number;
  readonly y: number;
  /** As in a `PointerEvent`: the button that changed, and the set of those held. */
  readonly button: number;
  readonly buttons: number;
  readonly pointerId: number;
  readonly pointerType: PointerType;
  /** From 0 to 1. */
  readonly pressure: number;
  /** The leaf under the pointer. */
  readonly node: GraphicsNode | null;
  readonly captured: boolean;
  /** Has all input sent to this instance until the last button is released. */
  capture(): void;
}

export interface BridgeKeyInput extends Modifiers {
  readonly type: 'down' | 'up';
  /** As in a `KeyboardEvent`, such as `a` or `ArrowLeft`. */
  readonly key: string;
}

/**
 * A bridge whose elements react to input. Its handlers are default actions: they run after the DOM event, unless that
 * was cancelled, and only for the innermost element that has one.
 *
 * @example
 * class KnobBridge extends AbstractGroupBridge implements InputBridge {
 *   handlePointer(instance, input) {
 *     if (input.type === 'down') input.capture();
 *   }
 * }
 */
export interface InputBridge<Node extends GraphicsNode = GraphicsNode> extends GraphicsNodeBridge<Node> {
  /** Whether its elements take focus as if they had `tabindex="0"`. */
  readonly focusable?: boolean;
  /** What `cursor: auto` means over its elements. */
  readonly cursor?: string;
  handlePointer?(instance: ElementInstance, input: BridgePointerInput): void;
  /** Gives true for a key that it has used, which then does nothing else. */
  handleKey?(instance: ElementInstance, input: BridgeKeyInput): boolean;
  focusChanged?(instance: ElementInstance, focused: boolean): void;
}

export function inputBridgeOf(instance: ElementInstance): InputBridge {
  return instance.bridge;
}
