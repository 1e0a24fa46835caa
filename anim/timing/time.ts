import { TulisError } from '../../core/errors.js';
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

interface TimeDetails {
  offset?: number;
  baseId?: string;
  baseBegin?: boolean;
  event?: string;
  iteration?: number;
  key?: string;
  marker?: string;
  date?: number;
}

/**
 * One item of a `begin` or `end` list. Setting a member times its element anew, as if it had always been so. That holds
 * until the attribute is edited. A member that means nothing to its `timeType` cannot be set.
 *
 * @example engine.timedElementOf(animate).beginTimes[0].offset = 2;
 */
export class Time {
  readonly timeType: TimeType;
  /** The id of the element that it is based on, where it names one. */
  readonly baseId?: string;
  readonly iteration?: number;
  readonly key?: string;
  /** A wallclock time, in milliseconds since 1970. */
  readonly date?: number;
  /** @internal The latest instance time that it gave. */
  latest: Ticks | undefined;
  /** @internal What it has been found to be based on. */
  linked: { readonly timed: TimedElement | undefined; readonly element: Element | null } | undefined;
  /** @internal A base that was set, which outranks `baseId`. */
  chosenBase: TimedElement | Element | undefined;
  /** @internal Has its element timed anew. */
  onChange: (() => void) | undefined;
  readonly #details: TimeDetails;

  constructor(timeType: TimeType, details: TimeDetails = {}) {
    this.timeType = timeType;
    this.baseId = details.baseId;
    this.iteration = details.iteration;
    this.key = details.key;
    this.date = details.date;
    this.#details = { ...details };
  }

  /** Seconds after whatever it is based on. */
  get offset(): number {
    return this.#details.offset ?? 0;
  }

  set offset(offset: number) {
    if (!Number.isFinite(offset)) throw new TulisError('bad-option', `offset must be a number, not ${offset}`);
    this.#require('offset', this.timeType !== TimeType.INDEFINITE && this.timeType !== TimeType.WALLCLOCK);
    this.#change({ offset });
  }

  /** Whether a syncbase time follows the begin of its base, rather than the end. */
  get baseBegin(): boolean | undefined {
    return this.#details.baseBegin;
  }

  set baseBegin(baseBegin: boolean | undefined) {
    this.#require('baseBegin', this.timeType === TimeType.SYNC_BASED);
    this.#change({ baseBegin: Boolean(baseBegin) });
  }

  get event(): string | undefined {
    return this.#details.event;
  }

  set event(event: string | undefined) {
    this.#require('event', this.timeType === TimeType.EVENT_BASED);
    this.#change({ event: requireName('event', event) });
  }

  get marker(): string | undefined {
    return this.#details.marker;
  }

  set marker(marker: string | undefined) {
    this.#require('marker', this.timeType === TimeType.MEDIA_MARKER);
    this.#change({ marker: requireName('marker', marker) });
  }

  /** The timed element that it is based on, if that exists. `undefined` goes back to what the attribute names. */
  get baseElement(): TimedElement | undefined {
    return this.linked?.timed;
  }

  set baseElement(base: TimedElement | undefined) {
    this.#chooseBase(base);
  }

  /** The element of the W3C document that it is based on, which for an event may be any element. */
  get base(): Element | null {
    return this.linked?.element ?? null;
  }

  set base(base: Element | null) {
    this.#chooseBase(base ?? undefined);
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

  #chooseBase(base: TimedElement | Element | undefined): void {
    const based: TimeType[] = [TimeType.SYNC_BASED, TimeType.EVENT_BASED, TimeType.REPEAT, TimeType.MEDIA_MARKER];
    this.#require('base', based.includes(this.timeType));
    this.chosenBase = base;
    this.onChange?.();
  }

  #require(member: string, applies: boolean): void {
    if (!applies) throw new TulisError('bad-option', `A time of type ${this.timeType} has no ${member} to set`);
  }

  #change(details: TimeDetails): void {
    Object.assign(this.#details, details);
    this.onChange?.();
  }
}

function requireName(member: string, name: string | undefined): string {
  if (typeof name !== 'string' || name === '')
    throw new TulisError('bad-option', `${member} must be a name, not ${name}`);
  return name;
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
