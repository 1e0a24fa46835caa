export type { KeyInput, PointerInput } from '../agent/view/view-input.js';
export type { CursorManager } from '../bridge/interaction/cursor-manager.js';
export { EventDispatcher } from '../bridge/interaction/event-dispatcher.js';
export type { FocusManager } from '../bridge/interaction/focus-manager.js';
export type {
  BridgeKeyInput,
  BridgePointerInput,
  InputBridge,
  Modifiers,
  PointerType,
} from '../bridge/interaction/input.js';
export type {
  Interpreter,
  InterpreterFactory,
  InterpreterPool,
  ScriptOrigin,
} from '../bridge/interaction/interpreter-pool.js';
export type { Link } from '../bridge/interaction/links.js';
