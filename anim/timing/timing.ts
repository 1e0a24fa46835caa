import { parseClockValue, type Ticks, toTicks } from './clock-value.js';
import { parseTime, Time, TimeType } from './time.js';

/** The timing attributes of one element. */
export interface Timing {
  readonly begin: readonly Time[];
  readonly end: readonly Time[];
  /** The simple duration. Infinite where it is indefinite. */
  readonly duration: Ticks;
  /** All repeats together. */
  readonly repeating: Ticks;
  readonly min: Ticks;
  readonly max: Ticks;
  readonly restart: 'always' | 'whenNotActive' | 'never';
  readonly freezes: boolean;
}

/** Gives an attribute's text. */
export type AttributeSource = (name: string) => string | undefined;
/** Hears of a value that is ignored. */
export type Complaint = (name: string, text: string) => void;

export const TIMING_ATTRIBUTES: ReadonlySet<string> = new Set(
  'begin end dur repeatCount repeatDur min max restart fill'.split(' '),
);

/** Reads timing attributes. An invalid one counts as absent. */
export function parseTiming(get: AttributeSource, complain: Complaint = () => {}): Timing {
  const read = <T>(name: string, parse: (text: string) => T | undefined): T | undefined => {
    const text = get(name)?.trim();
    // An animation has no media of its own, so this keyword says nothing.
    if (text === undefined || text === 'media') return undefined;
    const value = parse(text);
    if (value === undefined) complain(name, text);
    return value;
  };
  const times = (name: string): Time[] | undefined =>
    get(name)
      ?.split(';')
      .flatMap((item) => {
        const time = parseTime(item);
        if (!time && item.trim()) complain(name, item.trim());
        return time ?? [];
      });
  const duration = read('dur', parseDuration) ?? Infinity;
  const count = read('repeatCount', (text) =>
    text === 'indefinite' ? Infinity : Number(text) > 0 && Number(text) < Infinity ? Number(text) : undefined,
  );
  const repeatDuration = read('repeatDur', parseDuration);
  const min =
    read('min', (text) =>
      parseClockValue(text) === 0 ? 0 : text === 'indefinite' ? undefined : parseDuration(text),
    ) ?? 0;
  const max = read('max', parseDuration) ?? Infinity;
  const repeats = count !== undefined || repeatDuration !== undefined;
  return {
    begin: times('begin') ?? [new Time(TimeType.OFFSET)],
    end: times('end') ?? [],
    duration,
    repeating: repeats
      ? Math.min(Math.ceil(duration * (count ?? Infinity) - 1e-3) || 1, repeatDuration ?? Infinity)
      : duration,
    min: min > max ? 0 : min,
    max: min > max ? Infinity : max,
    restart:
      read('restart', (text) => (['always', 'whenNotActive', 'never'] as const).find((name) => name === text)) ??
      'always',
    freezes: read('fill', (text) => (text === 'freeze' ? true : text === 'remove' ? false : undefined)) ?? false,
  };
}

function parseDuration(text: string): Ticks | undefined {
  const ticks = text === 'indefinite' ? Infinity : toTicks(parseClockValue(text) ?? 0);
  return ticks > 0 ? ticks : undefined;
}
