export { createBridgeContext } from '../agent/job.js';
export type { Bridge, BridgeExtension, GraphicsNodeBridge, PaintBridge, PaintRequest } from '../bridge/bridge.js';
export { type AnyElement, BridgeContext } from '../bridge/bridge-context.js';
export type { ElementInstance } from '../bridge/build/element-instance.js';
export { ElementReader } from '../bridge/build/element-reader.js';
export { GVTBuilder } from '../bridge/build/gvt-builder.js';
export { UpdateManager } from '../bridge/build/update-manager.js';
export type { Viewport } from '../bridge/context/viewport-stack.js';
export {
  AbstractGraphicsNodeBridge,
  AbstractGroupBridge,
  AbstractShapeBridge,
} from '../bridge/elements/abstract-bridges.js';
export { AbstractMarkupBridge, buildMarkup, buildText, type Markup, markup } from '../bridge/extending/markup.js';
export {
  type GradientOptions,
  linearGradientPaint,
  patternPaint,
  radialGradientPaint,
  readColor,
} from '../bridge/extending/paints.js';
export type { FontFamilyResolver, LaidOutText, TextPainter } from '../bridge/extending/text-services.js';
export { type Codecs, DocumentLoader, type ResourceReader } from '../bridge/resources/document-loader.js';
export { cloneContent } from '../bridge/shadow/clone.js';
export type { UserAgent } from '../bridge/user-agent.js';
export { Budget } from '../core/budget.js';
export type { WarningCode } from '../core/diagnostics.js';
export type { ComputedStyle } from '../css/computed-style.js';
export { SVG_NAMESPACE } from '../dom/namespaces.js';
export type { SourceDocument } from '../dom/source-document.js';
export type { SourceElement } from '../dom/source-element.js';
