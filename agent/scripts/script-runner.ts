import { setImmediate as nextTurn } from 'node:timers/promises';
import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { Realm } from '../../bridge/interaction/event-dispatcher.js';
import { isDataBlock } from '../../bridge/interaction/interaction-extension.js';
import { originOf, type ScriptOrigin } from '../../bridge/interaction/interpreter-pool.js';
import type { ResourceKind } from '../../bridge/resources/document-loader.js';
import { SVG_NAMESPACE, XHTML_NAMESPACE } from '../../dom/namespaces.js';
import type { DocumentChange } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { AnimationFrames } from './animation-frames.js';
import { EventAttributes } from './event-attributes.js';
import { createGlobal, JAVASCRIPT_TYPES, javaScriptIn } from './javascript.js';
import { catchScriptErrors } from './script-errors.js';
import { installTimers } from './script-timers.js';

interface Script extends ScriptOrigin {
  readonly code: string;
}

const SCRIPT: ResourceKind<Script> = {
  name: 'script',
  decode: (bytes, url) => ({ code: new TextDecoder().decode(bytes), name: url?.href ?? 'data-script', line: 1 }),
};

/** Runs the `script` elements, event attributes and `load` handlers of a trusted document. */
export class ScriptRunner {
  readonly #context: BridgeContext;
  readonly #document: Document;
  readonly #global: Realm;
  readonly #attributes: EventAttributes;
  readonly #frames: AnimationFrames;
  readonly #started = new WeakSet<SourceElement>();
  readonly #waiting: SourceElement[] = [];
  #running: Promise<void> | undefined;
  /** How far scripts have moved the timeline themselves. */
  #drift = 0;
  #isLoaded = false;
  #isDisposed = false;

  /** To be made before the first build, in which the handlers of sXBL may already run. */
  constructor(context: BridgeContext, document: Document) {
    this.#context = context;
    this.#document = document;
    this.#global = createGlobal(document);
    const pool = context.getInterpreterPool();
    const javaScript = javaScriptIn(this.#global);
    for (const type of JAVASCRIPT_TYPES) {
      if (!pool.hasInterpreterFactory(type)) pool.putInterpreterFactory(type, javaScript);
    }
    const report = catchScriptErrors(context, this.#global);
    pool.onError = report;
    this.#frames = installTimers(context, this.#global, report);
    this.#attributes = new EventAttributes(pool);
    context.onDispose(() => {
      this.#isDisposed = true;
      this.#attributes.stop();
    });
  }

  /** Runs the scripts in document order, then fires `load`. */
  async load(): Promise<void> {
    const context = this.#context;
    const { Event } = this.#global;
    // A new jsdom window fires a `load` of its own, which must be over before any script listens.
    await nextTurn();
    context.onDispose(context.document.observe((change) => this.#note(change)));
    this.#adopt(context.document.root);
    await this.settled();
    this.#document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
    context.mirror?.flush();
    for (const { host } of loadTargets(context.document.root)) host?.dispatchEvent(new Event('load'));
    this.#global.dispatchEvent(new Event('load'));
    await this.settled();
    this.#isLoaded = true;
    this.#drift = context.getAnimationEngine().currentTime;
  }

  hasTimerBy(seconds: number): boolean {
    return this.#context.getAnimationEngine().timers.nextTime <= seconds;
  }

  /** Plays up to a time, as `advanceTo` does, but forgets the seeks that scripts have made so far. */
  seek(seconds: number, isWanted: () => boolean): Promise<void> {
    this.#drift = 0;
    return this.advanceTo(seconds, isWanted);
  }

  /** Plays up to a time, timer by timer, and lets promises settle after each. */
  async advanceTo(seconds: number, isWanted = (): boolean => true): Promise<void> {
    const engine = this.#context.getAnimationEngine();
    for (let isLast = false; !this.#isDisposed && isWanted() && (!isLast || this.hasTimerBy(seconds + this.#drift)); ) {
      const goal = seconds + this.#drift;
      const next = Math.min(goal, Math.max(engine.currentTime, engine.timers.nextTime));
      isLast = next === goal;
      this.#context.userAgent.budget.checkpoint();
      engine.advanceTo(next);
      // Real time has no part in this, even if a script has called `unpauseAnimations`.
      engine.halt();
      if (isLast) this.#frames.runEarly();
      await this.settled();
      if (!this.#isDisposed) this.#drift += engine.currentTime - next;
    }
  }

  /** Waits for the scripts that have been inserted, and for those that they insert. */
  async settled(): Promise<void> {
    await nextTurn();
    this.#context.mirror?.flush();
    while (this.#running || this.#waiting.length > 0) {
      this.#running ??= this.#runWaiting().finally(() => {
        this.#running = undefined;
      });
      await this.#running;
    }
  }

  #note(change: DocumentChange): void {
    if (change.element.document !== this.#context.document) return;
    if (change.kind === 'inserted') this.#adopt(change.child);
    else if (change.kind === 'root') this.#adopt(change.element);
    else if (change.kind === 'attribute') this.#attributes.follow(change.element, change.name);
    if (change.kind === 'text' || change.kind === 'attribute') this.#enqueue(change.element);
  }

  #adopt(subtree: SourceElement): void {
    subtree.walk((element) => {
      for (const name of element.attributes.keys()) this.#attributes.follow(element, name);
      this.#enqueue(element);
    });
  }

  /** A script runs once, as soon as it is in the document and has code. */
  #enqueue(element: SourceElement): void {
    const isScript = element.localName === 'script' && [SVG_NAMESPACE, XHTML_NAMESPACE].includes(element.namespaceURI);
    if (!isScript || this.#started.has(element) || isDataBlock(element)) return;
    if (!addressOf(element) && !element.textContent.trim()) return;
    this.#started.add(element);
    this.#waiting.push(element);
    // What stops this, an abort or a limit, also stops the next update, which reports it.
    if (this.#isLoaded) this.settled().catch(() => {});
  }

  async #runWaiting(): Promise<void> {
    const context = this.#context;
    const pool = context.getInterpreterPool();
    for (let element = this.#waiting.shift(); element; element = this.#waiting.shift()) {
      context.userAgent.budget.tick();
      const interpreter = this.#isDisposed ? null : pool.interpreterFor(element, element.get('type'));
      const script = interpreter && (await this.#read(element));
      if (!script || !element.isConnected || this.#isDisposed) continue;
      Object.defineProperty(this.#document, 'currentScript', { value: element.host, configurable: true });
      try {
        interpreter.evaluate(script.code, script);
      } catch (error) {
        pool.onError?.(error, element);
      }
      Reflect.deleteProperty(this.#document, 'currentScript');
      if (addressOf(element)) element.host?.dispatchEvent(new this.#global.Event('load'));
      context.mirror?.flush();
    }
  }

  async #read(element: SourceElement): Promise<Script | undefined> {
    const address = addressOf(element);
    if (!address) return { ...originOf(element), code: element.textContent };
    const { references, loader } = this.#context;
    references.load(element, address, SCRIPT);
    await loader.settled();
    return references.load(element, address, SCRIPT);
  }
}

function addressOf(script: SourceElement): string | undefined {
  return script.namespaceURI === SVG_NAMESPACE ? script.href : script.get('src');
}

/** The elements that get a `load` event, each after those inside it. */
function loadTargets(element: SourceElement, found: SourceElement[] = []): SourceElement[] {
  for (const child of element.children) loadTargets(child, found);
  const asksForIt = element.attributes.has('onload') && element.localName !== 'script';
  if (asksForIt || element.is('svg') || element.is('image')) found.push(element);
  return found;
}
