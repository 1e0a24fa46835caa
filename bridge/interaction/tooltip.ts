import type { Hit } from './hit.js';

/** The text of the nearest `title`. That of the root names the document, and is no tooltip. */
export function tooltipAt({ drawn }: Hit): string | null {
  for (const element of drawn.slice(0, -1)) {
    const title = element.children.find((child) => child.is('title'))?.textContent;
    const text = (title ?? (element.is('a') ? element.get('xlink:title') : undefined))?.replace(/\s+/g, ' ').trim();
    if (text) return text;
  }
  return null;
}
