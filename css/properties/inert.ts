// Which of the properties that are not in the table can be ignored without a word.

/** These change nothing in a picture, or only together with another that is reported. */
const INERT = [
  // Input, scrolling, speech and paged media.
  'user-.*|touch-action|app-region|window-drag|caret.*|resize|interactivity|interest-.*|reading-.*|speak.*',
  'scroll.*|overscroll-.*|overflow-anchor|break-.*|page.*|orphans|widows|(forced-|print-)?color-adjust|overlay',
  'view-.*|timeline-.*|trigger-.*|animation-(range|trigger).*|interpolate-size|field-sizing|frame-sizing',
  // Hints.
  'color-(rendering|profile)|buffered-rendering|dynamic-range-limit|contain.*|font-(smooth|display|language-override)',
  'text-(size-adjust|spacing-trim|justify|autospace)|font-variant-(alternates|emoji)|line-break|hyphen.*',
  // Left in files by editors.
  'solid-.*|shape-(padding|margin|image-threshold)|block-progression|enable-background',
  // Parts of features that are not drawn.
  '(column-|row-)?rule.*|column-(fill|span|wrap|height)|perspective-origin',
  'transform-style|text-emphasis-(color|position)|text-box-edge|ruby-.*|anchor-.*|position-(try.*|visibility|anchor)',
  'math-(depth|shift)|flex-line-count|overflow-clip-margin|baseline-source|mask-box-image-(outset|repeat|slice|width)|corner-.*-shape',
];

/** Values with which a property does nothing, beside `none`, `auto`, `normal` and zero. */
const NEUTRAL: Record<string, RegExp> = {
  'content-visibility': /^visible$/,
  'corner-shape': /^(round|superellipse\(1\))$/,
  'image-orientation': /^from-image$/,
  'text-emphasis': /^none\b/,
  'column-count': /^1$/,
  'mask-position-x': /^0(%|px)?$/,
  'mask-position-y': /^0(%|px)?$/,
  contain: /^(?!.*(paint|size|strict|content))/,
  zoom: /^(1|100%)$/,
  '-webkit-box-reflect': /^none$/,
  '-webkit-text-security': /^none$/,
};

let inert: RegExp | undefined;

/** Whether a browser would draw the same picture without a declaration of a property that is not supported here. */
export function isInert(name: string, value: string): boolean {
  inert ??= new RegExp(`^(${INERT.join('|')})$`);
  const neutral = Object.hasOwn(NEUTRAL, name) ? NEUTRAL[name] : undefined;
  if (neutral ? neutral.test(value) : name[0] === '-' || inert.test(name)) return true;
  return /^(none|auto|normal|0(px)?|initial|inherit|unset|revert)$/i.test(value);
}
