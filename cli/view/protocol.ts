import type { Diagnostic, KeyInput, Point, PointerInput, Rect, Size } from '../../index.js';

export type Limit = { kind: 'none' } | { kind: 'fps' | 'cpu'; value: number };

/** It is in CSS pixels and about the middle of the window, so it outlasts a new window, screen or document size. */
export interface Camera extends Point {
  /** 1 is actual size. */
  scale: number | 'fit';
}

/** The picture's size in pixels, and either a camera or a matrix as `view.setTransform` takes it. */
export type Viewport = Size & ({ camera: Camera; density: number } | { zoom: number[] });

/** A pixel of the picture, a place in the file, an element around the chosen one, or nothing. */
export type Target = Point | { line: number; column?: number } | { levelsUp: number } | null;

/** What the page sends, as JSON. */
export type Command =
  | { type: 'pointer'; input: PointerInput }
  | { type: 'key'; input: KeyInput }
  | ({ type: 'viewport' } & Viewport)
  | { type: 'play' | 'pause' | 'shown' | 'save' }
  | { type: 'seek'; seconds: number }
  | { type: 'inspect'; target: Target }
  | { type: 'limit'; limit: Limit };

export interface Inspection {
  /** The element and those around it, from the root inwards. */
  path: string[];
  /** Names and their values. */
  facts: [string, string][];
  /** The corners of its bounding box in the picture. None if it is not drawn. */
  outline: Point[];
}

/** Where the picture is on the scrubber, and how long that is. A still has a span of 0. */
export interface Progress {
  position: number;
  span: number;
}

/** What the server sends as JSON. Frames are binary. */
export type Notice =
  | { type: 'document'; name: string; duration: number; limit: Limit }
  | ({ type: 'clock'; seconds: number; playing: boolean } & Progress)
  | { type: 'problems'; error: Diagnostic | null; warnings: Diagnostic[] }
  | { type: 'cursor'; cursor: string }
  | { type: 'tooltip'; text: string | null }
  | { type: 'link'; href: string }
  /** A turn of the wheel or a move of a finger whose default the document has not prevented. */
  | { type: 'unclaimed'; input: PointerInput }
  | { type: 'inspection'; inspection: Inspection | null }
  | { type: 'picture'; name: string; base64: string };

/** A frame is the length of this header in four bytes, the header as JSON, and the RGBA rows of each rectangle. */
export interface FrameHeader {
  width: number;
  height: number;
  /** Where the document lies in the picture. */
  paper: Rect;
  /** Its own size, in CSS pixels. */
  size: Size;
  rects: Rect[];
  /** How long each frame took that was painted since the last one sent. */
  milliseconds: number[];
}

/** The code with which a page's socket is closed when another page takes the view. */
export const REPLACED = 4000;
