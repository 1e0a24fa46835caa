import type { BridgeContext } from '../../bridge/bridge-context.js';
import { isDataBlock } from '../../bridge/interaction/interaction-extension.js';
import { originOf, type ScriptOrigin } from '../../bridge/interaction/interpreter-pool.js';
import type { ResourceKind } from '../../bridge/resources/document-loader.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { DocumentChange } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';

interface Script extends ScriptOrigin {
  readonly code: string;
}

const SCRIPT: ResourceKind<Script> = {
  name: 'script',
  decode: (bytes, url) => ({ code: new TextDecoder().decode(bytes), name: url?.href ?? 'data-script', line: 1 }),
};

/** Runs `script` elements in document order, for a view and for an installed window alike. */
export class ScriptElements {
  /** Told when a script has come to wait for `run`. */
  onWaiting: (() => void) | undefined;
  readonly #context: BridgeContext;
  readonly #global: DomWindow;
  readonly #namespaces: readonly string[];
  readonly #started = new WeakSet<SourceElement>();
  readonly #waiting: SourceElement[] = [];
  #running: Promise<void> | undefined;
  #isDisposed = false;

  /** Finds the scripts of those namespaces that are there, and later those that are added. None runs yet. */
  constructor(context: BridgeContext, global: DomWindow, namespaces: readonly string[]) {
    this.#context = context;
    this.#global = global;
    this.#namespaces = namespaces;
    context.onDispose(context.document.observe((change) => this.#note(change)));
    context.onDispose(() => {
      this.#isDisposed = true;
    });
    context.document.root.walk((element) => this.#enqueue(element));
  }

  /** Whether a script is still to run. */
  get isBusy(): boolean {
    return this.#waiting.length > 0;
  }

  /** Runs the scripts that wait, and those that they insert. It is synchronous up to the first that must be fetched. */
  async run(): Promise<void> {
    while (this.#running || this.isBusy) {
      this.#running ??= this.#runWaiting().finally(() => {
        this.#running = undefined;
      });
      await this.#running;
    }
  }

  #note(change: DocumentChange): void {
    const { kind, element } = change;
    if (element.document !== this.#context.document) return;
    if (kind === 'inserted') change.child.walk((inner) => this.#enqueue(inner));
    else if (kind === 'root') element.walk((inner) => this.#enqueue(inner));
    else if (kind === 'text' || kind === 'attribute') this.#enqueue(element);
  }

  /** A script runs once, as soon as it is in the document and has code. */
  #enqueue(element: SourceElement): void {
    const isScript = element.localName === 'script' && this.#namespaces.includes(element.namespaceURI);
    if (!isScript || this.#started.has(element) || isDataBlock(element)) return;
    if (!addressOf(element) && !element.textContent.trim()) return;
    this.#started.add(element);
    this.#waiting.push(element);
    this.onWaiting?.();
  }

  async #runWaiting(): Promise<void> {
    const context = this.#context;
    const pool = context.getInterpreterPool();
    while (this.isBusy) {
      const [element] = this.#waiting;
      try {
        context.userAgent.budget.tick();
        const interpreter = this.#isDisposed ? null : pool.interpreterFor(element, element.get('type'));
        if (!interpreter) continue;
        const address = addressOf(element);
        const script = address
          ? await this.#fetch(element, address)
          : { ...originOf(element), code: element.textContent };
        if (!script || !element.isConnected || this.#isDisposed) continue;
        this.#asCurrentScript(element, () => interpreter.evaluate(script.code, script));
        if (address) element.host?.dispatchEvent(new this.#global.Event('load'));
        context.mirror?.flush();
      } finally {
        this.#waiting.shift();
      }
    }
  }

  #asCurrentScript(element: SourceElement, evaluate: () => void): void {
    const document = this.#context.document.host as Document;
    Object.defineProperty(document, 'currentScript', { value: element.host, configurable: true });
    try {
      evaluate();
    } catch (error) {
      this.#context.getInterpreterPool().onError?.(error, element);
    }
    Reflect.deleteProperty(document, 'currentScript');
  }

  async #fetch(element: SourceElement, address: string): Promise<Script | undefined> {
    const { references, loader } = this.#context;
    references.load(element, address, SCRIPT);
    await loader.settled();
    return references.load(element, address, SCRIPT);
  }
}

function addressOf(script: SourceElement): string | undefined {
  return script.namespaceURI === SVG_NAMESPACE ? script.href : script.get('src');
}
