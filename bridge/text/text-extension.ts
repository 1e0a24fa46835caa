import type { BridgeExtension } from '../bridge.js';
import { putUndrawnElements } from '../elements/svg-extension.js';
import { ForeignObjectBridge } from '../html/foreign-object-bridge.js';
import { TextBridge } from './text-bridge.js';

/** Text, flowed text and HTML labels. */
export const textExtension: BridgeExtension = {
  priority: 0,
  registerTags(context) {
    context.putBridge(new TextBridge('text'));
    context.putBridge(new TextBridge('flowRoot'));
    context.putBridge(new ForeignObjectBridge());
    putUndrawnElements(context, 'flowRegion', 'font', 'font-face');
  },
};
