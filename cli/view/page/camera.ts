import type { Point } from '../../../index.js';
import type { Camera, FrameHeader } from '../protocol.js';
import { send } from './connection.js';
import { byId } from './dom.js';

const STEP = 1.25;
const DENSITY_MILLISECONDS = 200;
const FIT: Camera = { scale: 'fit', x: 0, y: 0 };

const stage = byId('stage');
/** The tab keeps it through a reload of the page. */
let kept: { name?: string; camera: Camera } = JSON.parse(sessionStorage.getItem('view') ?? 'null') ?? { camera: FIT };
/** The scale of the last frame, which is the only way to know what `fit` comes to. */
let shownScale = 1;
let density = devicePixelRatio;

export function sendViewport(): void {
  density = devicePixelRatio;
  const box = stage.getBoundingClientRect();
  const [width, height] = [box.width, box.height].map((side) => Math.max(1, Math.round(side * density)));
  send({ type: 'viewport', width, height, density, camera: kept.camera });
}

function setCamera(camera: Camera): void {
  kept = { ...kept, camera };
  sessionStorage.setItem('view', JSON.stringify(kept));
  sendViewport();
}

/** Another file at the same address starts fitted. */
export function lookAt(name: string): void {
  if (name === kept.name) return;
  kept.name = name;
  setCamera(FIT);
}

export function pan(x: number, y: number): void {
  const { camera } = kept;
  setCamera({ ...camera, x: camera.x + x, y: camera.y + y });
}

/** Keeps a point of the page where it is: by default, the middle of the picture. */
export function zoom(by: number, about?: Point): void {
  const { camera } = kept;
  const box = stage.getBoundingClientRect();
  const x = about ? about.x - box.x - box.width / 2 : 0;
  const y = about ? about.y - box.y - box.height / 2 : 0;
  const from = camera.scale === 'fit' ? shownScale : camera.scale;
  const scale = Math.min(Math.max(1000, from), Math.max(Math.min(0.001, from), from * by));
  setCamera({ scale, x: x + ((camera.x - x) * scale) / from, y: y + ((camera.y - y) * scale) / from });
}

export function showZoom({ size, paper }: FrameHeader): void {
  shownScale = paper.width / devicePixelRatio / size.width || 1;
  byId('zoom').textContent = `${Math.round(shownScale * 100)}%`;
  byId('size').textContent = `${Math.round(size.width)} × ${Math.round(size.height)}`;
}

byId('zoom-in').onclick = () => zoom(STEP);
byId('zoom-out').onclick = () => zoom(1 / STEP);
byId('fit').onclick = () => setCamera(FIT);
byId('zoom').onclick = () => setCamera({ ...FIT, scale: 1 });
new ResizeObserver(sendViewport).observe(stage);
// A window that is moved to another screen may keep its size in CSS pixels, and no event reliably tells of that.
setInterval(() => devicePixelRatio !== density && sendViewport(), DENSITY_MILLISECONDS);
