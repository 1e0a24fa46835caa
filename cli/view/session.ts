import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Diagnostic, type OpenOptions, open, type SvgView, TulisError } from '../../index.js';
import { FrameStream } from './frame-stream.js';
import type { Command, Limit, Notice } from './protocol.js';

/** The page that shows the view. */
export interface Page {
  send(data: string | Uint8Array): void;
}

const CLOCK_MILLISECONDS = 100;

/** One file as a live view, and what the user has chosen for it, which outlasts a reload. */
export class Session {
  readonly #file: string;
  readonly #options: OpenOptions;
  #view: SvgView;
  #page: Page | undefined;
  #stream: FrameStream | undefined;
  #ticker: NodeJS.Timeout | undefined;
  #viewport: Extract<Command, { type: 'viewport' }> | undefined;
  #limit: Limit = { kind: 'fps', value: 60 };
  #wantsToPlay = true;
  #warnings: Diagnostic[] = [];
  #error: Diagnostic | null = null;
  #work: Promise<void> = Promise.resolve();
  #isUpdateQueued = false;

  private constructor(file: string, options: OpenOptions, view: SvgView) {
    this.#file = file;
    this.#options = options;
    this.#view = view;
    this.#adopt(view);
  }

  static async open(file: string, options: OpenOptions): Promise<Session> {
    return new Session(file, options, await open(pathToFileURL(file), options));
  }

  get warnings(): readonly Diagnostic[] {
    return this.#warnings;
  }

  /** The clock runs only while a page is looking. */
  show(page: Page | undefined): void {
    clearInterval(this.#ticker);
    this.#page = page;
    this.#stream = page && new FrameStream((frame) => page.send(frame));
    if (page) this.#ticker = setInterval(() => this.#view.playing && this.#sendClock(), CLOCK_MILLISECONDS);
    else this.#view.pointer({ type: 'leave', x: 0, y: 0 });
    this.#introduce();
  }

  /** The view checks every argument, so a bad command is an error on the page and no more. */
  obey(json: string): void {
    try {
      this.#obey(JSON.parse(json));
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Opens the file again, at the same time and zoom. If that fails, the old view stays. */
  reload(): void {
    this.#queue(async () => {
      const view = await open(pathToFileURL(this.#file), this.#options);
      const old = this.#view;
      // Scripts would have to run through all the time so far, so a scripted document starts again.
      if (!view.context.getInterpreterPool().isEnabled) view.seek(old.currentTime);
      this.#adopt(view);
      old.dispose();
      await view.update();
      this.#stream?.invalidate();
      this.#stream?.flush(view);
      this.#introduce();
    });
  }

  #obey(command: Command): void {
    const view = this.#view;
    switch (command.type) {
      case 'shown':
        this.#stream?.acknowledge();
        this.#stream?.flush(view);
        return;
      case 'pointer':
        view.pointer(command.input);
        break;
      case 'key':
        view.key(command.input);
        break;
      case 'viewport':
        view.resize(command.width, command.height);
        view.setTransform(command.zoom);
        this.#viewport = command;
        break;
      case 'limit':
        applyLimit(view, command.limit);
        this.#limit = command.limit;
        return;
      case 'seek':
        view.seek(command.seconds);
        this.#sendClock();
        break;
      case 'play':
      case 'pause':
        this.#wantsToPlay = command.type === 'play';
        this.#runClock();
        break;
      default:
        throw new Error('The page sent an unknown command');
    }
    // A playing view paints changes by itself, within the limit.
    if (!view.playing || command.type === 'viewport') this.#update();
  }

  #adopt(view: SvgView): void {
    this.#view = view;
    this.#error = null;
    this.#warnings = [...view.snapshot().warnings];
    applyLimit(view, this.#limit);
    if (this.#viewport) {
      view.resize(this.#viewport.width, this.#viewport.height);
      view.setTransform(this.#viewport.zoom);
    }
    view.on('frame', ({ dirty, milliseconds }) => {
      this.#stream?.add(dirty, milliseconds);
      this.#stream?.flush(view);
    });
    view.on('warning', (warning) => {
      this.#warnings.push(warning);
      this.#sendProblems();
    });
    view.on('error', (error) => this.#fail(error));
    view.on('cursor', (cursor) => this.#tell({ type: 'cursor', cursor }));
    view.on('tooltip', (text) => this.#tell({ type: 'tooltip', text }));
    view.on('link', ({ href }) => this.#tell({ type: 'link', href }));
  }

  /** An animation whose end cannot be worked out still plays, and gets a minute to scrub through. */
  #duration(): number {
    try {
      return this.#view.context.getAnimationEngine().getTimeline().duration;
    } catch (error) {
      if (error instanceof TulisError && error.code === 'limit-exceeded') return 60;
      throw error;
    }
  }

  #introduce(): void {
    const duration = this.#duration();
    this.#tell({ type: 'document', name: basename(this.#file), duration, limit: this.#limit });
    this.#sendProblems();
    this.#runClock();
  }

  #runClock(): void {
    if (this.#page && this.#wantsToPlay) this.#view.play();
    else this.#view.pause();
    this.#sendClock();
  }

  /** Any number of commands share the next update. */
  #update(): void {
    if (this.#isUpdateQueued) return;
    this.#isUpdateQueued = true;
    this.#queue(async () => {
      this.#isUpdateQueued = false;
      await this.#view.update();
      this.#stream?.flush(this.#view);
    });
  }

  #queue(task: () => Promise<void>): void {
    this.#work = this.#work.then(task).catch((error) => this.#fail(error));
  }

  #fail(error: unknown): void {
    const { code = 'error', line, column } = error instanceof TulisError ? error : {};
    this.#error = { code, line, column, message: error instanceof Error ? error.message : String(error) };
    this.#sendProblems();
    this.#sendClock();
  }

  #sendProblems(): void {
    this.#tell({ type: 'problems', error: this.#error, warnings: this.#warnings });
  }

  #sendClock(): void {
    this.#tell({ type: 'clock', seconds: this.#view.currentTime, playing: this.#view.playing });
  }

  #tell(notice: Notice): void {
    this.#page?.send(JSON.stringify(notice));
  }
}

function applyLimit({ context }: SvgView, limit: Limit): void {
  if (limit.kind === 'fps') context.setAnimationLimitingFPS(limit.value);
  else if (limit.kind === 'cpu') context.setAnimationLimitingCPU(limit.value);
  else context.setAnimationLimitingNone();
}
