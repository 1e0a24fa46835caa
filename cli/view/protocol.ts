import type { Diagnostic, KeyInput, PointerInput, Rect } from '../../index.js';

export type Limit = { kind: 'none' } | { kind: 'fps' | 'cpu'; value: number };

/** What the page sends, as JSON. */
export type Command =
  | { type: 'pointer'; input: PointerInput }
  | { type: 'key'; input: KeyInput }
  | { type: 'viewport'; width: number; height: number; zoom: number[] }
  | { type: 'play' | 'pause' | 'shown' }
  | { type: 'seek'; seconds: number }
  | { type: 'limit'; limit: Limit };

/** What the server sends as JSON. Frames are binary. */
export type Notice =
  | { type: 'document'; name: string; duration: number; limit: Limit }
  | { type: 'clock'; seconds: number; playing: boolean }
  | { type: 'problems'; error: Diagnostic | null; warnings: Diagnostic[] }
  | { type: 'cursor'; cursor: string }
  | { type: 'tooltip'; text: string | null }
  | { type: 'link'; href: string };

/** A frame is the length of this header in four bytes, the header as JSON, and the RGBA rows of each rectangle. */
export interface FrameHeader {
  width: number;
  height: number;
  /** Where the document lies in the picture. */
  paper: Rect;
  /** Its own size, in CSS pixels. */
  size: { width: number; height: number };
  rects: Rect[];
  /** How long each frame took that was painted since the last one sent. */
  milliseconds: number[];
}

/** The code with which a page's socket is closed when another page takes the view. */
export const REPLACED = 4000;
