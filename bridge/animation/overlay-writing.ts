import { ComputedOverlay } from '../../css/computed-overlay.js';
import type { StyleEngine } from '../../css/style-engine.js';
import type { SourceElement } from '../../dom/source-element.js';

/** Overlays a longhand with a computed value, or with `undefined` uncovers it. Tells whether that is a change. */
export function setComputedValue(
  element: SourceElement,
  layer: 'smil' | 'effects',
  index: number,
  value: unknown,
): boolean {
  if (value === undefined && !element.computedOverlay) return false;
  const overlay = ComputedOverlay.of(element);
  const changed = (layer === 'smil' ? overlay.smil : overlay.effects).set(index, value);
  if (changed) element.document.notify({ kind: 'overlay', element, part: 'computed' });
  return changed;
}

/** An important declaration outranks animations, so the values of its element have to pass through the cascade. */
export function hasImportant(styles: StyleEngine, element: SourceElement): boolean {
  for (const { important } of styles.declarationsOf(element)) if (important) return true;
  return false;
}
