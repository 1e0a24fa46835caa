import { parseNumber, parseTime } from '../values/numeric.js';
import { formatNumber, parseEach, splitTopLevel, unquote, words } from '../values/syntax.js';
import { EASE, type Easing, parseEasing } from './animation-easing.js';
import { OFFSET_PROPERTIES, OFFSET_SHORTHAND } from './animation-offset.js';
import { CSS_ONLY, type Property, reset, type Shorthand } from './property.js';

/** One item of a list with commas. */
interface Item<T> {
  parse(text: string): T | undefined;
  format(value: T): string;
  readonly initial: T;
}

function listOf<T>({ parse, format, initial }: Item<T>): Property<readonly T[]> {
  return reset<readonly T[]>(
    {
      interpolation: 'none',
      parse: (text) => parseEach(splitTopLevel(text, ','), parse),
      format: (values) => values.map(format).join(', '),
    },
    [initial],
    CSS_ONLY,
  );
}

/** The first keyword is the initial value. */
function oneOf<const Keyword extends string>(...names: Keyword[]): Item<Keyword> {
  return { parse: (text) => names.find((name) => name === text.toLowerCase()), format: String, initial: names[0] };
}

const IDENTIFIER = /^(--|-?[^\d\s"'(),.+-])[^\s"'(),]*$/;

const delay: Item<number> = { parse: parseTime, format: (seconds) => `${formatNumber(seconds)}s`, initial: 0 };
const duration: Item<number> = {
  ...delay,
  parse(text) {
    const seconds = text.toLowerCase() === 'auto' ? 0 : parseTime(text);
    return seconds !== undefined && seconds >= 0 ? seconds : undefined;
  },
};
const easing: Item<Easing> = { parse: parseEasing, format: ({ text }) => text, initial: EASE };
const count: Item<number> = {
  parse(text) {
    const value = text.toLowerCase() === 'infinite' ? Infinity : parseNumber(text);
    return value !== undefined && value >= 0 ? value : undefined;
  },
  format: (value) => (value === Infinity ? 'infinite' : formatNumber(value)),
  initial: 1,
};
const name: Item<string | null> = {
  parse: (text) =>
    text.toLowerCase() === 'none' ? null : IDENTIFIER.test(text) || /^["']/.test(text) ? unquote(text) : undefined,
  format: (value) => (value === null ? 'none' : IDENTIFIER.test(value) ? value : JSON.stringify(value)),
  initial: null,
};
const property: Item<string> = {
  parse: (text) => (IDENTIFIER.test(text) ? text.toLowerCase() : undefined),
  format: String,
  initial: 'all',
};
const direction = oneOf('normal', 'reverse', 'alternate', 'alternate-reverse');
const fillMode = oneOf('none', 'forwards', 'backwards', 'both');
const playState = oneOf('running', 'paused');
const behavior = oneOf('normal', 'allow-discrete');

export const ANIMATION_PROPERTIES = {
  animationName: listOf(name),
  animationDuration: listOf(duration),
  animationTimingFunction: listOf(easing),
  animationDelay: listOf(delay),
  animationIterationCount: listOf(count),
  animationDirection: listOf(direction),
  animationFillMode: listOf(fillMode),
  animationPlayState: listOf(playState),
  animationComposition: listOf(oneOf('replace', 'add', 'accumulate')),
  transitionProperty: listOf(property),
  transitionDuration: listOf(duration),
  transitionTimingFunction: listOf(easing),
  transitionDelay: listOf(delay),
  transitionBehavior: listOf(behavior),
  ...OFFSET_PROPERTIES,
};

/** A shorthand of lists, in which each word goes to the first longhand that is still free and can read it. */
function layered(items: Record<string, Item<unknown>>): Shorthand {
  const longhands = Object.keys(items);
  const readLayer = (layer: string): Map<string, string> | undefined => {
    const found = new Map<string, string>();
    for (const word of words(layer)) {
      const longhand = longhands.find((key) => !found.has(key) && items[key].parse(word) !== undefined);
      if (!longhand) return undefined;
      found.set(longhand, word);
    }
    return found.size > 0 ? found : undefined;
  };
  return {
    longhands,
    expand(text) {
      const layers = parseEach(splitTopLevel(text, ','), readLayer);
      const listFor = (key: string): string | undefined =>
        layers?.map((layer) => layer.get(key) ?? items[key].format(items[key].initial)).join(', ');
      return layers && Object.fromEntries(longhands.map((key) => [key, listFor(key)]));
    },
  };
}

export const ANIMATION_SHORTHANDS: Record<string, Shorthand> = {
  animation: layered({
    'animation-duration': duration,
    'animation-timing-function': easing,
    'animation-delay': delay,
    'animation-iteration-count': count,
    'animation-direction': direction,
    'animation-fill-mode': fillMode,
    'animation-play-state': playState,
    'animation-name': name,
  }),
  transition: layered({
    'transition-duration': duration,
    'transition-timing-function': easing,
    'transition-delay': delay,
    'transition-behavior': behavior,
    'transition-property': property,
  }),
  offset: OFFSET_SHORTHAND,
};
