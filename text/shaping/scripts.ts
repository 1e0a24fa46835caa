/** A character with its marks, modifiers and joined emoji. Longer runs of marks are cut. */
export const GRAPHEME =
  /\p{RI}\p{RI}|[\u1100-\u115f][\u1160-\u11ff]{1,2}|.(?:[\p{M}\u200c\p{Emoji_Modifier}\u{e0020}-\u{e007f}]|\u200d\p{Extended_Pictographic}?){0,64}/suy;

/** Scripts whose letters join, so that letter spacing would tear them. */
export const CURSIVE = /[\p{sc=Arabic}\p{sc=Syriac}\p{sc=Mongolian}\p{sc=Nko}\p{sc=Mandaic}]/u;

/** The blocks whose characters stand upright in vertical text, after Unicode's vertical orientation property. */
export const UPRIGHT =
  /^[§©®±¼-¾×÷\u1100-\u11ff\u2016\u2020\u2021\u2030\u203b\u2100-\u218f\u2460-\u24ff\u25a0-\u2767\u2776-\u2793\u2b12-\u2b59\u2e80-\ua4cf\ua960-\ua97f\uac00-\ud7ff\ue000-\ufaff\ufe10-\ufe1f\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe7\u{1b000}-\u{1b2ff}\u{1f000}-\u{1faff}\u{20000}-\u{3fffd}]/u;

const NO_SCRIPT = /^[\p{sc=Common}\p{sc=Inherited}]/u;
const WIDE_SCRIPTS = [
  /^\p{sc=Latin}/u,
  /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u,
  /^\p{sc=Arabic}/u,
  /^\p{sc=Hangul}/u,
  /^\p{sc=Greek}/u,
  /^\p{sc=Cyrillic}/u,
  /^\p{sc=Myanmar}/u,
  /^\p{sc=Tibetan}/u,
];

/**
 * A number that differs between scripts, or 0 for digits and punctuation. It only splits runs: HarfBuzz finds the
 * script of each. The scripts that are not listed keep to one block of 128 characters.
 */
export function scriptKey(grapheme: string): number {
  if (NO_SCRIPT.test(grapheme)) return 0;
  return (
    WIDE_SCRIPTS.findIndex((script) => script.test(grapheme)) + 1 ||
    WIDE_SCRIPTS.length + 1 + ((grapheme.codePointAt(0) as number) >> 7)
  );
}
