/** The light and dark value, then the names that have them. Most names are deprecated aliases of the first. */
const GROUPS = [
  '#fff #121212 canvas activecaption appworkspace background inactivecaption infobackground menu scrollbar window',
  '#000 #fff canvastext buttontext fieldtext captiontext infotext menutext windowtext',
  '#000 #fff buttonborder activeborder inactiveborder threeddarkshadow threedhighlight threedlightshadow threedshadow windowframe',
  '#efefef #6b6b6b buttonface buttonhighlight buttonshadow threedface',
  '#fff #3b3b3b field selecteditemtext',
  '#808080 #808080 graytext inactivecaptiontext',
  '#00e #9e9eff linktext -webkit-link',
  '#551a8b #d0adf0 visitedtext',
  '#f00 #f00 activetext -webkit-activelink',
  '#0041c6cc #0041c6cc highlight',
  '#fff #fff highlighttext accentcolortext',
  '#0075ff #0075ff accentcolor',
  '#1967d2 #99c8ff selecteditem',
  '#ff0 #ff0 mark',
  '#000 #000 marktext',
];

let byName: Map<string, string[]> | undefined;

/** https://drafts.csswg.org/css-color-4/#css-system-colors, with Chromium's values. */
export function systemColor(name: string, isDark: boolean): string | undefined {
  byName ??= new Map(
    GROUPS.map((group) => group.split(' ')).flatMap((words) => words.slice(2).map((word) => [word, words] as const)),
  );
  return byName.get(name)?.[Number(isDark)];
}
