// https://drafts.csswg.org/css-font-loading/#fontface-interface

import type { BridgeContext } from '../../bridge/bridge-context.js';
import { readFontFaceRule } from '../../bridge/text/font-face-rules.js';
import { quote } from '../../core/diagnostics.js';
import { messageOf } from '../../core/errors.js';
import { parseFamilies } from '../../css/properties/text-font.js';
import type { AtRule } from '../../css/sheets/rule-set.js';
import { fontFaceRule } from '../../css/sheets/scripted-rules.js';
import { parseFunction, parseUrl, splitTopLevel, unquote, words } from '../../css/values/syntax.js';
import type { WebFont } from '../../text/matching/font-set.js';
import { toDictionary, toText } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { PlatformObject } from '../idl/realm.js';
import { Session } from '../session.js';

type Status = 'unloaded' | 'loading' | 'loaded' | 'error';

/** For each attribute: its descriptor in `@font-face`, and its default. */
const DESCRIPTORS = {
  family: ['font-family', ''],
  style: ['font-style', 'normal'],
  weight: ['font-weight', 'normal'],
  stretch: ['font-stretch', 'normal'],
  unicodeRange: ['unicode-range', 'U+0-10FFFF'],
  variant: ['font-variant', 'normal'],
  featureSettings: ['font-feature-settings', 'normal'],
  variationSettings: ['font-variation-settings', 'normal'],
  display: ['font-display', 'auto'],
  ascentOverride: ['ascent-override', 'normal'],
  descentOverride: ['descent-override', 'normal'],
  lineGapOverride: ['line-gap-override', 'normal'],
  sizeAdjust: ['size-adjust', '100%'],
} as const;

/** A face and how far it has loaded. The engine reads it as it would an `@font-face` rule. */
export class FaceState {
  readonly document: Document;
  readonly descriptors: Record<string, string>;
  /** The rule that declares it, for a face that no script has made. */
  rule: AtRule | undefined;
  /** Told when the status or a descriptor changes. */
  readonly listeners = new Set<(face: FontFace) => void>();
  readonly face: FontFace = new FontFace(this);
  readonly loaded: Promise<unknown>;
  #status: Status = 'unloaded';
  #settle: (error?: Fault) => void = () => {};

  constructor(document: Document, descriptors: Record<string, string>) {
    const { realm } = Session.of(document);
    this.document = document;
    this.descriptors = descriptors;
    this.loaded = new realm.window.Promise((resolve, reject) => {
      this.#settle = (error) => (error ? reject(realm.ownError(error)) : resolve(realm.wrap(this.face)));
    });
    this.loaded.catch(() => {});
  }

  /** The engine loads a face by itself when text needs it. */
  get status(): Status {
    if (this.#status === 'unloaded' && this.#wasRequested()) void this.#load(false);
    return this.#status;
  }

  get font(): WebFont | undefined {
    const { context } = Session.of(this.document);
    return readFontFaceRule(context, this.#ruleIn(context), () => {});
  }

  load(): Promise<unknown> {
    if (this.status === 'unloaded') void this.#load(true);
    return this.loaded;
  }

  fail(error: Fault): void {
    this.#become('error');
    this.#settle(error);
  }

  changed(): void {
    for (const listener of this.listeners) listener(this.face);
  }

  async #load(isAsynchronous: boolean): Promise<void> {
    try {
      const { context } = Session.of(this.document);
      this.#become('loading');
      if (isAsynchronous) await undefined;
      for (;;) {
        let isPending = false;
        context.userAgent.budget.restart();
        const font = readFontFaceRule(context, this.#ruleIn(context), () => {
          isPending = true;
        });
        if (font?.load()) break;
        if (!isPending) throw new Error('None of its sources can be read');
        await context.loader.settled();
      }
      this.#become('loaded');
      this.#settle();
    } catch (error) {
      const name = this.descriptors.src.startsWith(`url(${FROM_BYTES}`) ? 'SyntaxError' : 'NetworkError';
      this.fail(new Fault(name, `The font ${this.descriptors['font-family']} did not load: ${messageOf(error)}`));
    }
  }

  #become(status: Status): void {
    this.#status = status;
    this.changed();
  }

  #ruleIn({ document }: BridgeContext): AtRule {
    return this.rule ?? fontFaceRule(this.descriptors, document);
  }

  #wasRequested(): boolean {
    const { context } = Session.of(this.document);
    const { url } = this.#ruleIn(context).source;
    return splitTopLevel(this.descriptors.src ?? '', ',').some((source) => {
      const href = parseUrl(words(source)[0] ?? '');
      return href !== undefined && context.loader.wasRequested(href, url, 'font');
    });
  }
}

export class FontFace extends PlatformObject {
  readonly state: FaceState;

  constructor(state: FaceState) {
    super();
    this.state = state;
  }

  get status(): Status {
    return this.state.status;
  }

  get loaded(): Promise<unknown> {
    return this.state.loaded;
  }

  load(): Promise<unknown> {
    return this.state.load();
  }
}

/** A script gives a family as a bare name, in which any character may stand. */
const quoted = (family: string): string => `"${unquote(family).replace(/["\\]/g, '\\$&')}"`;

for (const [attribute, [name, initial]] of Object.entries(DESCRIPTORS)) {
  Object.defineProperty(FontFace.prototype, attribute, {
    get(this: FontFace): string {
      const text = this.state.descriptors[name] ?? initial;
      return attribute === 'family' ? (parseFamilies(text)?.[0].name ?? text) : text;
    },
    set(this: FontFace, value: unknown): void {
      this.state.descriptors[name] = attribute === 'family' ? quoted(toText(value)) : toText(value);
      this.state.changed();
    },
  });
}

const FROM_BYTES = 'data:application/octet-stream;base64,';

function bytesOf(source: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  const isBuffer = Object.prototype.toString.call(source) === '[object ArrayBuffer]';
  return isBuffer ? new Uint8Array(source as ArrayBuffer) : undefined;
}

function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

export function constructFontFace(document: Document, values: unknown[]): FontFace {
  if (values.length < 2) throw new Fault('TypeError', 'A FontFace needs a family and a source');
  const [family, source, init] = values;
  const bytes = bytesOf(source);
  const src = bytes ? `url(${FROM_BYTES}${toBase64(bytes)})` : toText(source);
  const descriptors: Record<string, string> = { src };
  const given = toDictionary(init);
  for (const [attribute, [name]] of Object.entries(DESCRIPTORS)) {
    if (given[attribute] !== undefined) descriptors[name] = toText(given[attribute]);
  }
  descriptors['font-family'] = quoted(toText(family));
  const state = new FaceState(document, descriptors);
  const isSource = (item: string): boolean => /^(url|local)$/.test(parseFunction(words(item)[0] ?? '')?.name ?? '');
  if (bytes) state.load();
  else if (!splitTopLevel(src, ',').some(isSource))
    state.fail(new Fault('SyntaxError', `${quote(src)} is not a font source`));
  return state.face;
}
