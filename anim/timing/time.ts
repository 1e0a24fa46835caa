import { parseClockValue, type Ticks, toSeconds } from './clock-value.js';
import type { TimedElement } from './timed-element.js';

/** The kinds of time, with the codes of the SMIL DOM. */
export const TimeType = {
  INDEFINITE: 0,
  OFFSET: 1,
  SYNC_BASED: 2,
  EVENT_BASED: 3,
  WALLCLOCK: 4,
  MEDIA_MARKER: 5,
  REPEAT: 6,
  ACCESSKEY: 7,
} as const;
export type TimeType = (typeof TimeType)[keyof typeof TimeType];

type TimeDetails = Partial<
  Pick<Time, 'offset' | 'baseId' | 'baseBegin' | 'event' | 'iteration' | 'key' | 'marker' | 'date'>
>;

/** One item of a `begin` or `end` list. */
export class Time {
  readonly timeType: TimeType;
  /** Seconds after whatever it is based on. */
  readonly offset: number = 0;
  /** The id of the element that it is based on, where it names one. */
  readonly baseId?: string;
  /** Whether a syncbase time follows the begin of its base, rather than the end. */
  readonly baseBegin?: boolean;
  readonly event?: string;
  readonly iteration?: number;
  readonly key?: string;
  readonly marker?: string;
  /** A wallclock time, in milliseconds since 1970. */
  readonly date?: number;
  /** The timed element that it is based on, if that exists. */
  baseElement: TimedElement | undefined;
  /** @internal The latest instance time that it gave. */
  latest: Ticks | undefined;

  constructor(timeType: TimeType, details: TimeDetails = {}) {
    this.timeType = timeType;
    Object.assign(this, details);
  }

  /** @internal The document has loaded when its timeline starts, so this event is at time 0. */
  get isLoad(): boolean {
    return this.event === 'load' || this.event === 'SVGLoad';
  }

  /** Whether it has a place on the document's timeline yet. */
  get resolved(): boolean {
    return Number.isFinite(this.latest);
  }

  /** That place in seconds; the latest, if it has had several. */
  get resolvedOffset(): number | undefined {
    return this.resolved ? toSeconds(this.latest as Ticks) : undefined;
  }
}

export function parseTime(source: string): Time | undefined {
  const text = source.trim();
  if (text === 'indefinite') return new Time(TimeType.INDEFINITE);
  const plain = parseClockValue(text);
  if (plain !== undefined) return new Time(TimeType.OFFSET, { offset: plain });
  if (text.startsWith('wallclock(') && text.endsWith(')')) return parseWallclock(text.slice(10, -1).trim());
  // Ids and event names may hold hyphens, so a sign starts the offset only if a clock value follows it.
  const sign = Math.max(text.lastIndexOf('+'), text.lastIndexOf('-'));
  const offset = sign > 0 && text[sign - 1] !== '\\' ? parseClockValue(text.slice(sign)) : undefined;
  return parseCondition(offset === undefined ? text : text.slice(0, sign).trim(), offset ?? 0);
}

function parseCondition(text: string, offset: number): Time | undefined {
  const key = /^accessKey\((.+)\)$/su.exec(text)?.[1];
  if (key) return new Time(TimeType.ACCESSKEY, { key, offset });
  const dot = text.search(/(?<!\\)\./);
  const [id, name] = [text.slice(0, Math.max(dot, 0)), text.slice(dot + 1)].map((part) => part.replace(/\\(.)/g, '$1'));
  if (dot === 0 || /\s/.test(text)) return undefined;
  const base = { baseId: id || undefined, offset };
  if (name === 'begin' || name === 'end')
    return id ? new Time(TimeType.SYNC_BASED, { ...base, baseBegin: name === 'begin' }) : undefined;
  const iteration = /^repeat\((\d+)\)$/.exec(name)?.[1];
  if (iteration) return new Time(TimeType.REPEAT, { ...base, iteration: Number(iteration) });
  const marker = /^marker\((.+)\)$/.exec(name)?.[1];
  if (marker && id) return new Time(TimeType.MEDIA_MARKER, { ...base, marker });
  return /^[^\d()+][^()+]*$/.test(name) ? new Time(TimeType.EVENT_BASED, { ...base, event: name }) : undefined;
}

function parseWallclock(text: string): Time | undefined {
  if (!/^(\d{4}-\d\d-\d\d|(\d{4}-\d\d-\d\dT)?\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)$/.test(text))
    return undefined;
  const now = new Date();
  const today = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  const date = Date.parse(text[2] === ':' ? `${today}T${text}` : text.includes('T') ? text : `${text}T00:00`);
  return Number.isNaN(date) ? undefined : new Time(TimeType.WALLCLOCK, { date });
}
