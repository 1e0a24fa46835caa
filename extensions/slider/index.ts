import type { BridgeExtension } from '../../index.js';
import { PartBridge } from './part-bridge.js';
import { SliderBridge } from './slider-bridge.js';
import { WIDGETS_NAMESPACE } from './track.js';

export { Slider, type SliderCallback, type SliderNodes } from './slider.js';
export { WIDGETS_NAMESPACE };

/**
 * Adds the element `slider` in the namespace `urn:tulis:widgets`.
 *
 * @example const view = await open(svg, { extensions: [sliderExtension] });
 */
export const sliderExtension: BridgeExtension = {
  registerTags(context) {
    context.putBridge(new SliderBridge());
    context.putBridge(new PartBridge('body'));
    context.putBridge(new PartBridge('thumb'));
  },
  isDynamicElement: ({ namespaceURI, localName }) => localName === 'slider' && namespaceURI === WIDGETS_NAMESPACE,
};

export default sliderExtension;
