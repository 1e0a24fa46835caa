// How flex boxes, grids and tables arrange their children.
import {
  formatGridLine,
  type GridAreas,
  type GridLine,
  parseGridAreas,
  parseGridLine,
  parseTrackList,
  type TrackList,
} from '../values/grid.js';
import { ZERO_LENGTH } from '../values/numeric.js';
import { splitTopLevel, words } from '../values/syntax.js';
import { boxSize, sizeOr } from './box.js';
import { anyOrder, around, integer, own } from './box-types.js';
import { keywords, number, orKeywords, type Shorthand, type ValueType, where } from './property.js';

const ALIGNMENT =
  /^(auto|normal|stretch|(last )?baseline|space-(between|around|evenly)|(safe )?(center|left|right|((flex|self)-)?(start|end)))$/;

/** https://drafts.csswg.org/css-align/#alignment-values */
const alignment: ValueType<string> = {
  interpolation: 'discrete',
  parse(text) {
    const value = words(text.toLowerCase())
      .filter((word) => word !== 'unsafe' && word !== 'first' && word !== 'legacy')
      .join(' ');
    return value === '' ? 'normal' : ALIGNMENT.test(value) ? value : undefined;
  },
  format: (value) => value,
};

const trackList: ValueType<TrackList> = {
  interpolation: 'discrete',
  parse: parseTrackList,
  format: ({ text }) => text,
};
const gridLine: ValueType<GridLine> = { interpolation: 'discrete', parse: parseGridLine, format: formatGridLine };

const gridAreas: ValueType<GridAreas> = {
  interpolation: 'discrete',
  parse: parseGridAreas,
  format: (rows) => rows.map((row) => `"${row.join(' ')}"`).join(' ') || 'none',
};

const flows = keywords('row', 'column', 'dense', 'column dense');
const autoFlow: typeof flows = {
  ...flows,
  parse: (text, context) => flows.parse(words(text).sort().join(' ').replace('dense row', 'dense'), context),
};

const factor = where(number, (value) => value >= 0);
const gap = own(
  { ...boxSize, parse: (text, context) => boxSize.parse(text === 'normal' ? '0' : text, context) },
  ZERO_LENGTH,
);
const template = own(trackList, { items: [], text: 'none' });
const implicitTracks = own(trackList, { items: [], text: 'auto' });
const line = own(gridLine, null);

export const BOX_LAYOUT_PROPERTIES = {
  flexDirection: own(keywords('row', 'row-reverse', 'column', 'column-reverse'), 'row'),
  flexWrap: own(keywords('nowrap', 'wrap', 'wrap-reverse'), 'nowrap'),
  flexGrow: own(factor, 0),
  flexShrink: own(factor, 1),
  // Unlike `0px`, `0%` means `content` in a container of no definite size.
  flexBasis: own(orKeywords(sizeOr(boxSize), 'content', '0%'), 'auto'),
  order: own(integer, 0),
  justifyContent: own(alignment, 'normal'),
  justifyItems: own(alignment, 'normal'),
  justifySelf: own(alignment, 'auto'),
  alignContent: own(alignment, 'normal'),
  alignItems: own(alignment, 'normal'),
  alignSelf: own(alignment, 'auto'),
  rowGap: gap,
  columnGap: gap,
  gridTemplateColumns: template,
  gridTemplateRows: template,
  gridTemplateAreas: own(gridAreas, []),
  gridAutoColumns: implicitTracks,
  gridAutoRows: implicitTracks,
  gridAutoFlow: own(autoFlow, 'row'),
  gridRowStart: line,
  gridRowEnd: line,
  gridColumnStart: line,
  gridColumnEnd: line,
  tableLayout: own(keywords('auto', 'fixed'), 'auto'),
  WebkitBoxOrient: own(keywords('horizontal', 'vertical', 'inline-axis', 'block-axis'), 'horizontal'),
  WebkitBoxPack: own(keywords('start', 'end', 'center', 'justify'), 'start'),
  WebkitBoxAlign: own(keywords('start', 'end', 'center', 'baseline', 'stretch'), 'stretch'),
  WebkitBoxFlex: own(factor, 0),
};

function place(subject: string): Shorthand {
  const split = (text: string): string[] => text.match(/((un)?safe\s+|first\s+|last\s+|legacy\s+)?\S+/gi) ?? [];
  return around([`align-${subject}`, `justify-${subject}`], split);
}

/** A line that is left out has the name of the one across from it, if that has only a name. */
function gridLines(...edges: string[]): Shorthand {
  const longhands = edges.map((edge) => `grid-${edge}`);
  return {
    longhands,
    expand(text) {
      const given = splitTopLevel(text, '/');
      if (given.length > edges.length) return undefined;
      while (given.length < edges.length) {
        const model = given[Math.max(0, given.length - 2)];
        given.push(/^-?[a-z_][\w-]*$/i.test(model) ? model : 'auto');
      }
      return Object.fromEntries(longhands.map((name, index) => [name, given[index]]));
    },
  };
}

const TEMPLATE = ['rows', 'columns', 'areas'].map((part) => `grid-template-${part}`);

function expandTemplate(text: string): Record<string, string | undefined> | undefined {
  if (text.toLowerCase() === 'none') return {};
  const [rows, columns] = splitTopLevel(text, '/');
  const areas = rows.match(/"[^"]*"|'[^']*'/g)?.join(' ');
  if (!areas && !columns) return undefined;
  const sizes = rows.replace(/(?:"[^"]*"|'[^']*')\s*([^\s"'[]?)/g, (_, next: string) => (next ? ` ${next}` : ' auto '));
  return { 'grid-template-rows': sizes.trim(), 'grid-template-columns': columns, 'grid-template-areas': areas };
}

function expandGrid(text: string): Record<string, string | undefined> | undefined {
  const halves = splitTopLevel(text, '/');
  const flowing = halves.findIndex((half) => half.includes('auto-flow'));
  if (flowing < 0) return expandTemplate(text);
  const [along, across] = flowing === 0 ? ['row', 'column'] : ['column', 'row'];
  return {
    'grid-auto-flow': halves[flowing].includes('dense') ? `${along} dense` : along,
    [`grid-auto-${along}s`]: halves[flowing].replace(/auto-flow|dense/g, '').trim() || undefined,
    [`grid-template-${across}s`]: halves[1 - flowing],
  };
}

export const BOX_LAYOUT_SHORTHANDS: Record<string, Shorthand> = {
  gap: around(['row-gap', 'column-gap']),
  'grid-gap': around(['row-gap', 'column-gap']),
  'grid-row-gap': around(['row-gap']),
  'grid-column-gap': around(['column-gap']),
  'place-content': place('content'),
  'place-items': place('items'),
  'place-self': place('self'),
  'flex-flow': anyOrder(['flex-direction', 'flex-wrap'], (word) => Number(word.includes('wrap'))),
  flex: {
    longhands: ['flex-grow', 'flex-shrink', 'flex-basis'],
    expand(text) {
      if (text === 'none') return { 'flex-shrink': '0' };
      const given = words(text);
      const [grow = '1', shrink, zero] = given.filter((word) => /^[\d.]+$/.test(word));
      const basis = zero ?? given.find((word) => /[^\d.]/.test(word)) ?? '0%';
      return { 'flex-grow': grow, 'flex-shrink': shrink, 'flex-basis': basis };
    },
  },
  'grid-row': gridLines('row-start', 'row-end'),
  'grid-column': gridLines('column-start', 'column-end'),
  'grid-area': gridLines('row-start', 'column-start', 'row-end', 'column-end'),
  'grid-template': { longhands: TEMPLATE, expand: expandTemplate },
  grid: { longhands: [...TEMPLATE, 'grid-auto-rows', 'grid-auto-columns', 'grid-auto-flow'], expand: expandGrid },
};
