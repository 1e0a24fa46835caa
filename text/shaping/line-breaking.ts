import type { TextRuntime } from '../runtime.js';
import { OBJECT_CHARACTER } from './shape-text.js';

/** What a line may do just before an item. */
export const Break = {
  never: 0,
  /** Only where a word is wider than the line. */
  emergency: 1,
  allowed: 2,
  forced: 3,
} as const;
export type Break = (typeof Break)[keyof typeof Break];

export interface LineItem {
  readonly advance: number;
  readonly breakBefore: Break;
  /** A space that takes no room at the end of a line. */
  readonly hangs: boolean;
}

export interface Line {
  readonly start: number;
  readonly end: number;
  /** Without the spaces that hang. */
  readonly width: number;
}

/** Browsers measure in 64ths of a pixel, and forgive one. */
export const LAYOUT_UNIT = 1 / 64;

const isAscii = (text: string, at: number): boolean => text.charCodeAt(at) < 0x80;

/** Between ASCII characters, browsers break in fewer places than Unicode allows: never after a slash, for one. */
function breaksInAscii(text: string, at: number): boolean {
  const [before, after] = [text[at - 1], text[at]];
  if (before === '-' && /\d/.test(after)) return /[a-z\d]/i.test(text[at - 2] ?? '');
  if (before === '-' || before === '?') return !(before === '-' ? '!$),./:;?]}' : '!"\'),./:;?]}').includes(after);
  return '(<[{'.includes(after) && '!"#%&)*+,.:;=>\\]|}~'.includes(before);
}

/** A test of whether a line may break before an index of a text. */
export function findBreaks(text: string, runtime: TextRuntime): (index: number) => boolean {
  let unicodeBreaks: Set<number> | undefined;
  return (at) => {
    if (at === 0 || ' \t\n'.includes(text[at])) return false;
    if (' \t'.includes(text[at - 1]) || text[at] === OBJECT_CHARACTER || text[at - 1] === OBJECT_CHARACTER) return true;
    if (isAscii(text, at - 1) && isAscii(text, at)) return breaksInAscii(text, at);
    unicodeBreaks ??= new Set(runtime.lineBreaks(text));
    return unicodeBreaks.has(at);
  };
}

/** Fills each line as far as it goes. `indent` shortens the first. */
export function breakLines(items: readonly LineItem[], available: number, indent = 0): Line[] {
  const lines: Line[] = [];
  for (let start = 0; start < items.length; start = lines[lines.length - 1].end) {
    lines.push(fillLine(items, start, available - (start === 0 ? indent : 0) + LAYOUT_UNIT));
  }
  return lines;
}

function fillLine(items: readonly LineItem[], start: number, available: number): Line {
  let allowed: Line | undefined;
  let emergency: Line | undefined;
  let width = 0;
  for (let end = start, pen = 0; end < items.length; end++) {
    const { advance, breakBefore, hangs } = items[end];
    if (end > start) {
      if (breakBefore === Break.forced) return { start, end, width };
      if (breakBefore === Break.allowed) allowed = { start, end, width };
      else if (breakBefore === Break.emergency && !allowed) emergency = { start, end, width };
    }
    pen += advance;
    if (hangs) continue;
    width = pen;
    const line = width > available ? (allowed ?? emergency) : undefined;
    if (line) return line;
  }
  return { start, end: items.length, width };
}
