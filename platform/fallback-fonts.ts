import type { FontFile } from './platform.js';

export const FONT_NAMES = ['regular', 'bold', 'italic', 'boldItalic'] as const;
export type FontName = (typeof FONT_NAMES)[number];

export function fallbackFontFile(name: FontName, bytes: Uint8Array): FontFile {
  return { name: `Arimo ${name}`, size: bytes.length, read: (start, length) => bytes.subarray(start, start + length) };
}
