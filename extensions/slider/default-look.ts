export type PartName = 'body' | 'thumb';

const PLAIN = 'stroke="none" fill-opacity="1"';

/** In pSVG. The body does not depend on the value, so that a drag repaints the thumb alone. */
export const DEFAULT_LOOK: Readonly<Record<PartName, string>> = {
  body: `<g ${PLAIN}>
    <rect x="-9" y="-10" width="{$length + 18}" height="20" fill="#000" fill-opacity="0"/>
    <rect x="-3" y="-3" width="{$length + 6}" height="6" rx="3" fill="var(--slider-track, #c3cad6)"/>
  </g>`,
  thumb: `<g ${PLAIN}>
    <circle r="10" fill="#0f172a" fill-opacity="0.14"/>
    <circle r="9" fill="#fff"/>
    <circle r="7" fill="var(--slider-thumb, #2563eb)"/>
  </g>`,
};

/** Drawn around the default thumb while the slider has the focus. */
export const FOCUS_RING = `<circle r="11.5" fill="none" stroke="var(--slider-thumb, #2563eb)" stroke-width="2"
  stroke-opacity="1" stroke-dasharray="none" pointer-events="none"/>`;
