import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { BridgeExtension } from '../bridge.js';
import type { BridgeContext } from '../bridge-context.js';
import { GradientBridge } from '../paint/gradients.js';
import { PatternBridge } from '../paint/pattern.js';
import { AnchorBridge, GroupBridge, SwitchBridge } from './groups.js';
import { ImageBridge } from './image.js';
import { CircleBridge, EllipseBridge, LineBridge, PathBridge, PointsBridge, RectBridge } from './shapes.js';
import { UseBridge } from './use.js';
import { ViewportBridge } from './viewports.js';

/** Registers SVG elements that draw nothing where they stand, so that they give no warning. */
export function putUndrawnElements(context: BridgeContext, ...localNames: string[]): void {
  for (const localName of localNames) context.putBridge({ namespaceURI: SVG_NAMESPACE, localName });
}

/** Structure, shapes, images and paint servers. */
export const svgExtension: BridgeExtension = {
  priority: 0,
  registerTags(context) {
    context.putBridge(new ViewportBridge('svg'));
    context.putBridge(new ViewportBridge('symbol'));
    context.putBridge(new GroupBridge());
    context.putBridge(new AnchorBridge());
    context.putBridge(new SwitchBridge());
    context.putBridge(new UseBridge());
    context.putBridge(new ImageBridge());
    context.putBridge(new RectBridge());
    context.putBridge(new CircleBridge());
    context.putBridge(new EllipseBridge());
    context.putBridge(new LineBridge());
    context.putBridge(new PointsBridge('polyline'));
    context.putBridge(new PointsBridge('polygon'));
    context.putBridge(new PathBridge());
    context.putBridge(new GradientBridge('linearGradient'));
    context.putBridge(new GradientBridge('radialGradient'));
    context.putBridge(new PatternBridge());
    putUndrawnElements(
      context,
      'defs',
      'title',
      'desc',
      'metadata',
      'style',
      'view',
      'stop',
      'marker',
      'clipPath',
      'mask',
    );
  },
};
