import type { Rect, Size, SvgView } from '../../index.js';
import type { Camera, Viewport } from './protocol.js';

/** The share of the window that a fitted document takes. */
const FITTED = 0.86;

/** Sizes and zooms a view. It is needed again whenever the document's own size has changed. */
export function aim(view: SvgView, viewport: Viewport): void {
  view.resize(viewport.width, viewport.height);
  if ('camera' in viewport) view.setScale(viewport.density);
  view.setTransform('zoom' in viewport ? viewport.zoom : zoomOf(view, viewport, viewport.camera, viewport.density));
}

function zoomOf(view: SvgView, { width, height }: Size, camera: Camera, density: number): number[] {
  const { area, transform } = view.getFit();
  const [fitScale, , , , fitX, fitY] = transform;
  const scale = camera.scale === 'fit' ? fitScale * FITTED : camera.scale * density;
  // The corner goes on a whole pixel, or every line that the author has put on one would be blurred.
  const left = Math.round((width - area.width * scale) / 2 + camera.x * density);
  const top = Math.round((height - area.height * scale) / 2 + camera.y * density);
  const zoom = scale / fitScale;
  return [zoom, 0, 0, zoom, left - area.x * scale - fitX * zoom, top - area.y * scale - fitY * zoom];
}

/** Where a rectangle of the document lay in the last frame. */
export function inPicture(view: SvgView, { x, y, width, height }: Rect): Rect {
  const [scaleX, , , scaleY, left, top] = view.renderer.getTransform();
  return { x: left + x * scaleX, y: top + y * scaleY, width: width * scaleX, height: height * scaleY };
}
