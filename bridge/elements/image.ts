import { EMPTY_RECT, hasArea, rect } from '../../geometry/rect.js';
import { ImageNode } from '../../gvt/image-node.js';
import type { ElementInstance } from '../build/element-instance.js';
import { AbstractGraphicsNodeBridge } from './abstract-bridges.js';
import { loadImage, placeImage } from './image-source.js';
import { overflowClip } from './view-box.js';

export class ImageBridge extends AbstractGraphicsNodeBridge<ImageNode> {
  readonly localName = 'image';

  createGraphicsNode(): ImageNode {
    return new ImageNode();
  }

  override buildGraphicsNode(instance: ElementInstance, node: ImageNode): void {
    const { style } = instance;
    const image = loadImage(instance);
    const width = instance.size('width', style.width, 'x');
    const height = instance.size('height', style.height, 'y');
    const natural = (width === undefined || height === undefined ? image?.size : undefined) ?? EMPTY_RECT;
    const scale =
      (width !== undefined ? width / natural.width : height !== undefined ? height / natural.height : 1) || 0;
    const box = rect(
      instance.geometry('x', style.x, 'x') ?? 0,
      instance.geometry('y', style.y, 'y') ?? 0,
      width ?? (natural.width * scale || 0),
      height ?? (natural.height * scale || 0),
    );
    node.content = {
      ...placeImage(instance, image, box),
      viewport: hasArea(box) ? (overflowClip(instance, box) ?? box) : EMPTY_RECT,
    };
    node.visible = style.visibility === 'visible';
    node.pointerEvents = style.pointerEvents;
  }
}
