import type { FrameHeader } from '../protocol.js';
import { send } from './connection.js';
import { byId } from './dom.js';

/** The share of the window that a fitted document takes. */
const FITTED = 0.86;
const STEP = 1.25;

const stage = byId('stage');
/** The zoom is about the middle of the window, and the pan is in CSS pixels, so both outlast a resize. */
let camera = { scale: FITTED, x: 0, y: 0 };
let documentSize = { width: 1, height: 1 };

export function sendViewport(): void {
  const width = Math.max(1, Math.round(stage.clientWidth * devicePixelRatio));
  const height = Math.max(1, Math.round(stage.clientHeight * devicePixelRatio));
  const { scale, x, y } = camera;
  const offset = (side: number, pan: number): number => (side / 2) * (1 - scale) + pan * devicePixelRatio;
  send({ type: 'viewport', width, height, zoom: [scale, 0, 0, scale, offset(width, x), offset(height, y)] });
}

export function pan(x: number, y: number): void {
  camera = { ...camera, x: camera.x + x, y: camera.y + y };
  sendViewport();
}

/** Keeps a point where it is. The point is measured from the middle of the window. */
function zoom(by: number, x = 0, y = 0): void {
  const scale = Math.min(1000, Math.max(0.005, camera.scale * by));
  const factor = scale / camera.scale;
  camera = { scale, x: x + (camera.x - x) * factor, y: y + (camera.y - y) * factor };
  sendViewport();
}

function centre(scale: number): void {
  camera = { scale, x: 0, y: 0 };
  sendViewport();
}

export function showZoom({ size, paper, width }: FrameHeader): void {
  documentSize = size;
  byId('zoom').textContent = `${Math.round((paper.width / width) * (stage.clientWidth / size.width) * 100) || 0}%`;
  byId('size').textContent = `${Math.round(size.width)} × ${Math.round(size.height)}`;
}

byId('zoom-in').onclick = () => zoom(STEP);
byId('zoom-out').onclick = () => zoom(1 / STEP);
byId('fit').onclick = () => centre(FITTED);
byId('zoom').onclick = () =>
  centre(Math.max(documentSize.width / stage.clientWidth, documentSize.height / stage.clientHeight));
byId('picture').onwheel = (event) => {
  event.preventDefault();
  // A pinch on a touchpad arrives as small steps with Ctrl; some mice count in lines.
  const distance = event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 4 : 1);
  zoom(Math.exp(-distance / 500), event.offsetX - stage.clientWidth / 2, event.offsetY - stage.clientHeight / 2);
};
new ResizeObserver(sendViewport).observe(stage);
