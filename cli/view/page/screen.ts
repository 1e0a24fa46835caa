import type { Rect } from '../../../index.js';
import type { FrameHeader } from '../protocol.js';
import { byId, contextOf, isPressed } from './dom.js';

const FLASH_MILLISECONDS = 600;

const picture = byId<HTMLCanvasElement>('picture');
const flashes = byId<HTMLCanvasElement>('flashes');
const repaints = byId('repaints');
const backdrop = byId('backdrop');
const flashing = new Map<string, { area: Rect; since: number }>();

repaints.onclick = () => {
  repaints.ariaPressed = String(!isPressed(repaints));
};
backdrop.onclick = () => {
  backdrop.ariaPressed = String(byId('paper').classList.toggle('dark'));
};

const inCss = (pixels: number): string => `${pixels / devicePixelRatio}px`;

export function drawFrame(frame: ArrayBuffer): FrameHeader {
  let at = 4 + new DataView(frame).getUint32(0);
  const header: FrameHeader = JSON.parse(new TextDecoder().decode(frame.slice(4, at)));
  const { width, height, paper, rects } = header;
  for (const canvas of [picture, flashes]) {
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    // One of its pixels is one of the screen's, even where the window is not a whole number of them.
    Object.assign(canvas.style, { width: inCss(width), height: inCss(height) });
  }
  for (const area of rects) {
    const pixels = new Uint8ClampedArray(frame, at, area.width * area.height * 4);
    contextOf(picture).putImageData(new ImageData(pixels, area.width), area.x, area.y);
    at += pixels.length;
  }
  byId('paper').hidden = false;
  Object.assign(byId('paper').style, {
    left: inCss(paper.x),
    top: inCss(paper.y),
    width: inCss(paper.width),
    height: inCss(paper.height),
  });
  if (isPressed(repaints)) flash(rects);
  return header;
}

function flash(rects: readonly Rect[]): void {
  if (flashing.size === 0) requestAnimationFrame(fade);
  for (const area of rects) flashing.set(`${area.x} ${area.y}`, { area, since: performance.now() });
}

function fade(): void {
  const context = contextOf(flashes);
  context.clearRect(0, 0, flashes.width, flashes.height);
  Object.assign(context, { fillStyle: '#e9a64b2e', strokeStyle: '#e9a64b', lineWidth: 1 });
  for (const [key, { area, since }] of flashing) {
    const strength = 1 - (performance.now() - since) / FLASH_MILLISECONDS;
    if (strength <= 0) flashing.delete(key);
    context.globalAlpha = Math.max(0, strength);
    context.fillRect(area.x, area.y, area.width, area.height);
    context.strokeRect(area.x + 0.5, area.y + 0.5, area.width - 1, area.height - 1);
  }
  if (flashing.size > 0) requestAnimationFrame(fade);
}
