// The types that public signatures name, and that no other list has.

export type { FileName } from '../agent/export/safeguards.js';
export type { Mode } from '../agent/view/live-stage.js';
export type { StageOptions } from '../agent/view/stage.js';
export type { InputEvents } from '../agent/view/view-input.js';
export type { Clock } from '../anim/clock.js';
export type { EffectDirection, EffectFill, EffectTiming } from '../anim/effects/effect-timing.js';
export type { Composite } from '../anim/effects/mix-property.js';
export type { Ticks } from '../anim/timing/clock-value.js';
export type { TimelineHost } from '../anim/timing/timed-document-root.js';
export type { Timing } from '../anim/timing/timing.js';
export type { BridgeContextOptions, DynamicState } from '../bridge/bridge-context.js';
export type { BuildScope } from '../bridge/build/element-instance.js';
export type { Axis } from '../bridge/build/element-reader.js';
export type { ResourceBuildOptions, Scene } from '../bridge/build/gvt-builder.js';
export type { UpdateParticipant } from '../bridge/build/update-manager.js';
export type { BindingMap } from '../bridge/context/binding-map.js';
export type { DependencyIndex, DependencySource, Dependent } from '../bridge/context/dependency-index.js';
export type { WindowSize } from '../bridge/context/document-styles.js';
export type { References } from '../bridge/context/references.js';
export type { ViewportStack } from '../bridge/context/viewport-stack.js';
export type { Resource, ResourceKind } from '../bridge/resources/document-loader.js';
export type { Rewrite } from '../bridge/shadow/clone.js';
export type { AnyNode } from '../bridge/xbl/xbl-manager.js';
export type { Warn } from '../core/diagnostics.js';
export type { ErrorDetails, Place } from '../core/errors.js';
export type { PointerEvents } from '../core/keywords.js';
export type { BezierPoints, Easing, EasingStop, StepPosition } from '../css/properties/animation-easing.js';
export type { PropertyValues } from '../css/properties/table.js';
export type { StyleEngine } from '../css/style-engine.js';
export type { ColorScheme, CssColor } from '../css/values/color.js';
export type { ExactColor, SourcedColor } from '../css/values/color-spaces.js';
export type { FontUnit, Length, UnitContext } from '../css/values/numeric.js';
export type { AttributeMap } from '../dom/attribute-map.js';
export type { DomMirror } from '../dom/dom-mirror.js';
export type { ChangeListener, DocumentChange } from '../dom/source-document.js';
export type { ElementState, OverlayLevel, TypedAttribute } from '../dom/source-element.js';
export type { LinkedNode, SourceNode, SourceRemark, SourceText } from '../dom/source-node.js';
export type { ImageCodecs } from '../formats/images/image-file.js';
export type { FillRule, Primitive, Verb } from '../geometry/path.js';
export type { ParsedPath } from '../geometry/path-parser.js';
export type { CornerRadii } from '../geometry/shapes.js';
export type { Filter } from '../gvt/filter/filter.js';
export type {
  CompositeOperator,
  Convolution,
  EdgeMode,
  FilterStep,
  Light,
  Lighting,
  Operation,
  Point3,
  Turbulence,
} from '../gvt/filter/operations.js';
export type { ImageContent } from '../gvt/image-node.js';
export type {
  ColorPaint,
  ConicGradientPaint,
  GradientPaint,
  LinearGradientPaint,
  PatternPaint,
  RadialGradientPaint,
} from '../gvt/paint.js';
export type { Marker, PaintStep } from '../gvt/shape-node.js';
export type { UpdateTracker } from '../gvt/update-tracker.js';
export type { Bytes, DecodedPhoto, Files, PhotoFormat } from '../platform/platform.js';
export type { Brush, Compositing, Ink, TileBrush } from '../raster/surface.js';
export type { OffScreen } from '../renderer/off-screen.js';
export type { FontResolver } from '../text/font-resolver.js';
