/** A W3C window, with its constructors. */
export type DomWindow = Window & typeof globalThis;
