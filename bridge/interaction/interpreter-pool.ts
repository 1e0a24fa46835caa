import { quote } from '../../core/diagnostics.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { BridgeContext } from '../bridge-context.js';

/** Where a piece of code stands. */
export interface ScriptOrigin {
  /** The URL of its file, or a name for the document. */
  readonly name: string;
  /** The line of that file on which it starts. */
  readonly line: number;
}

type Handler = (this: Element, event: Event) => unknown;

/** Runs the scripts of one document in one language. What it throws becomes a warning. */
export interface Interpreter {
  evaluate(code: string, origin: ScriptOrigin): void;
  /** Makes a listener of an event attribute. A language without this serves `script` elements only. */
  compileHandler?(code: string, origin: ScriptOrigin): Handler;
  dispose?(): void;
}

export type InterpreterFactory = (document: Document, context: BridgeContext) => Interpreter;

/**
 * The script languages of a context, by media type. None runs unless the host has passed `scripts: 'trusted'`.
 *
 * @example
 * const lisp = { registerTags: (context) => context.getInterpreterPool().putInterpreterFactory('text/lisp', create) };
 * await open(svg, { scripts: 'trusted', extensions: [lisp] });
 */
export class InterpreterPool {
  readonly context: BridgeContext;
  /** @internal Set by the agent when the host trusts the document's scripts. It reports what one of them throws. */
  onError: ((error: unknown, element: SourceElement) => void) | undefined;
  readonly #factories = new Map<string, InterpreterFactory>();
  /** By factory, so that the names of one language share their globals. */
  readonly #interpreters = new Map<InterpreterFactory, Interpreter>();

  constructor(context: BridgeContext) {
    this.context = context;
    context.onDispose(() => {
      for (const interpreter of this.#interpreters.values()) interpreter.dispose?.();
      this.#interpreters.clear();
    });
  }

  putInterpreterFactory(language: string, factory: InterpreterFactory): void {
    this.#factories.set(essenceOf(language), factory);
  }

  removeInterpreterFactory(language: string): void {
    this.#factories.delete(essenceOf(language));
  }

  hasInterpreterFactory(language: string): boolean {
    return this.#factories.has(essenceOf(language));
  }

  /** The document's interpreter for a language, made at the first call. */
  getInterpreter(language: string): Interpreter | null {
    const factory = this.#factories.get(essenceOf(language));
    const { host } = this.context.document;
    if (!factory || !host) return null;
    const interpreter = this.#interpreters.get(factory) ?? factory(host, this.context);
    this.#interpreters.set(factory, interpreter);
    return interpreter;
  }

  /** Whether the document's scripts are run. */
  get isEnabled(): boolean {
    return this.onError !== undefined;
  }

  /** @internal The interpreter for code in an element. Warns when there is none, or when scripts are off. */
  interpreterFor(element: SourceElement, language: string | undefined): Interpreter | null {
    const { context } = this;
    const type = language || context.document.root.get('contentScriptType') || 'text/javascript';
    const interpreter = this.isEnabled ? this.getInterpreter(type) : null;
    const reason = this.isEnabled ? `there is no interpreter for ${quote(type)}` : 'scripts are off';
    if (!interpreter) context.warn('script-not-run', `This script is not run, since ${reason}`, element);
    return interpreter;
  }

  /** @internal Makes a listener of code in an element. It is compiled at its first event, and never throws. */
  createHandler(code: string, element: SourceElement, language?: string): Handler {
    const pool = this;
    let handler: Handler | undefined;
    return function (event) {
      try {
        handler ??= pool.interpreterFor(element, language)?.compileHandler?.(code, originOf(element));
        return handler?.call(this, event);
      } catch (error) {
        pool.onError?.(error, element);
        return undefined;
      }
    };
  }
}

export function originOf({ document, line }: SourceElement): ScriptOrigin {
  return { name: document.url?.href ?? 'svg-document', line: line || 1 };
}

function essenceOf(mediaType: string): string {
  return mediaType.split(';')[0].trim().toLowerCase();
}
