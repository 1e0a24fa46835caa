import { type Diagnostic, type PointerInput, TulisError } from '../../index.js';
import { messageOf } from '../report.js';
import { FrameStream } from './frame-stream.js';
import type { Command, Limit, Notice, Viewport } from './protocol.js';
import { Showing } from './showing.js';
import type { WatchedFile } from './watched-file.js';

/** The page that shows the view. */
export interface Page {
  send(data: string | Uint8Array): void;
}

const CLOCK_MILLISECONDS = 100;

/** One file as a live view, and what the user has chosen for it, which outlasts a reload. */
export class Session {
  readonly #file: WatchedFile;
  /** There is none until the file has opened once. */
  #showing: Showing | undefined;
  #page: Page | undefined;
  #stream: FrameStream | undefined;
  #ticker: NodeJS.Timeout | undefined;
  #viewport: Viewport | undefined;
  #limit: Limit = { kind: 'fps', value: 60 };
  #wantsToPlay = true;
  /** Why the file did not open. It stands until the file does. */
  #openingError: Diagnostic | null = null;
  /** Why a frame or a command failed. It stands until the next frame. */
  #frameError: Diagnostic | null = null;
  /** A time that scripts have passed, and are being run to again. */
  #replayTo: number | undefined;
  #work: Promise<void> = Promise.resolve();
  #isUpdateQueued = false;

  constructor(file: WatchedFile) {
    this.#file = file;
  }

  get warnings(): readonly Diagnostic[] {
    return this.#showing?.warnings ?? [];
  }

  /** Opens the file, at the time and zoom that it had. If that fails, the old view stays and the page shows why. */
  async open(): Promise<void> {
    let next: Showing | undefined;
    try {
      next = new Showing(await this.#file.open());
      const { view, track } = next;
      next.limit(this.#limit);
      if (this.#viewport) next.aim(this.#viewport);
      // Scripts would have to run through all the time so far, so after a save they start again.
      view.seek(this.#replayTo ?? (track.isScripted ? 0 : (this.#showing?.view.currentTime ?? 0)));
    } catch (error) {
      next?.view.dispose();
      this.#openingError = diagnosticOf(error);
      this.#sendProblems();
      throw error;
    } finally {
      this.#replayTo = undefined;
    }
    this.#adopt(next);
    await this.#paint().catch((error) => this.#fail(error));
    this.#introduce();
  }

  reload(): void {
    this.#queue(() => this.open().catch(() => this.#sendClock()));
  }

  /** The clock runs only while a page is looking. */
  show(page: Page | undefined): void {
    clearInterval(this.#ticker);
    this.#page = page;
    this.#stream = page && new FrameStream((frame) => page.send(frame));
    this.#showing?.inspector.choose(null);
    if (page) this.#ticker = setInterval(() => this.#showing?.view.playing && this.#sendClock(), CLOCK_MILLISECONDS);
    else this.#showing?.view.pointer({ type: 'leave', x: 0, y: 0 });
    this.#introduce();
  }

  /** The view checks every argument, so a bad command is an error on the page and no more. */
  obey(json: string): void {
    try {
      const command: Command = JSON.parse(json);
      if (this.#showing) this.#obey(command, this.#showing);
      if (command.type === 'viewport') this.#viewport = command;
      if (command.type === 'limit') this.#limit = command.limit;
    } catch (error) {
      this.#fail(error);
    }
  }

  #obey(command: Command, showing: Showing): void {
    const { view, track, inspector } = showing;
    switch (command.type) {
      case 'shown':
        this.#stream?.acknowledge();
        this.#sendFrame();
        return;
      case 'limit':
        showing.limit(command.limit);
        return;
      case 'inspect':
        inspector.choose(command.target);
        this.#tell({ type: 'inspection', inspection: inspector.describe() });
        return;
      case 'save':
        this.#queue(() => this.#sendPicture());
        return;
      case 'pointer':
        this.#point(command.input, showing);
        break;
      case 'key':
        view.key(command.input);
        track.outdate();
        break;
      case 'viewport':
        showing.aim(command);
        break;
      case 'seek':
        this.#seek(command.seconds, showing);
        break;
      case 'play':
      case 'pause':
        if (command.type === 'play' && track.hasEnded) view.seek(0);
        this.#wantsToPlay = command.type === 'play';
        this.#runClock();
        break;
      default:
        throw new Error('The page sent an unknown command');
    }
    // A playing view paints changes by itself, within the limit.
    if (!view.playing || command.type === 'viewport') this.#update();
  }

  #point(input: PointerInput, { view, track }: Showing): void {
    const isUnclaimed = view.pointer(input);
    const mayZoom = input.type === 'wheel' || (input.type === 'move' && input.pointerType === 'touch');
    if (isUnclaimed && mayZoom) this.#tell({ type: 'unclaimed', input });
    if (input.type === 'down' || input.type === 'up') track.outdate();
  }

  #seek(seconds: number, { view, track }: Showing): void {
    const isReplaying = this.#replayTo !== undefined;
    if (track.isScripted && seconds >= 0 && (isReplaying || seconds < view.currentTime)) {
      this.#replayTo = seconds;
      if (!isReplaying) this.reload();
    } else view.seek(seconds);
    this.#sendClock();
  }

  #adopt(showing: Showing): void {
    const { view, warnings } = showing;
    this.#showing?.view.dispose();
    this.#showing = showing;
    this.#openingError = this.#frameError = null;
    this.#stream?.invalidate();
    const warn = (warning: Diagnostic): void => {
      warnings.push(warning);
      this.#sendProblems();
    };
    view.on('frame', ({ dirty, milliseconds }) => {
      this.#stream?.add(dirty, milliseconds);
      this.#sendFrame();
      this.#forgetFrameError();
      if (this.#viewport && showing.needsAiming) this.#obey({ type: 'viewport', ...this.#viewport }, showing);
    });
    view.on('warning', warn);
    // A failed frame has stopped playback. Any other error is a listener's, which the next frame does not mend.
    view.on('error', (error) => (this.#wantsToPlay && !view.playing ? this.#fail(error) : warn(diagnosticOf(error))));
    view.on('cursor', (cursor) => this.#tell({ type: 'cursor', cursor }));
    view.on('tooltip', (text) => this.#tell({ type: 'tooltip', text }));
    view.on('link', ({ href }) => this.#tell({ type: 'link', href }));
  }

  /** Replaces all that the page knows of an earlier view. */
  #introduce(): void {
    const duration = this.#showing?.track.progress.span ?? 0;
    this.#tell({ type: 'document', name: this.#file.name, duration, limit: this.#limit });
    this.#tell({ type: 'cursor', cursor: 'default' });
    this.#tell({ type: 'tooltip', text: null });
    this.#tell({ type: 'inspection', inspection: null });
    this.#sendProblems();
    this.#runClock();
  }

  #runClock(): void {
    if (this.#page && this.#wantsToPlay) this.#showing?.view.play();
    else this.#showing?.view.pause();
    this.#sendClock();
  }

  /** Any number of commands share the next update. */
  #update(): void {
    if (this.#isUpdateQueued) return;
    this.#isUpdateQueued = true;
    this.#queue(() => {
      this.#isUpdateQueued = false;
      return this.#paint();
    });
  }

  async #paint(): Promise<void> {
    await this.#showing?.view.update();
    this.#sendFrame();
    this.#forgetFrameError();
  }

  #queue(task: () => Promise<void>): void {
    this.#work = this.#work.then(task).catch((error) => this.#fail(error));
  }

  #fail(error: unknown): void {
    this.#frameError = diagnosticOf(error);
    this.#sendProblems();
    this.#sendClock();
  }

  #forgetFrameError(): void {
    if (!this.#frameError) return;
    this.#frameError = null;
    this.#sendProblems();
  }

  #sendFrame(): void {
    if (!this.#showing) return;
    const { view, area, inspector } = this.#showing;
    if (this.#stream?.flush(view, area) && inspector.hasChoice)
      this.#tell({ type: 'inspection', inspection: inspector.describe() });
  }

  async #sendPicture(): Promise<void> {
    const png = await this.#showing?.encodeFrame();
    const name = `${this.#file.name.replace(/\.svgz?$/i, '')}.png`;
    if (png) this.#tell({ type: 'picture', name, base64: Buffer.from(png).toString('base64') });
  }

  #sendProblems(): void {
    this.#tell({ type: 'problems', error: this.#openingError ?? this.#frameError, warnings: [...this.warnings] });
  }

  #sendClock(): void {
    const { view, track } = this.#showing ?? {};
    const { position, span } = track?.progress ?? { position: 0, span: 0 };
    const { currentTime: seconds = 0, playing = false } = view ?? {};
    this.#tell({ type: 'clock', seconds, playing, position: this.#replayTo ?? position, span });
  }

  #tell(notice: Notice): void {
    this.#page?.send(JSON.stringify(notice));
  }
}

function diagnosticOf(error: unknown): Diagnostic {
  const { code = 'error', line, column } = error instanceof TulisError ? error : {};
  return { code, line, column, message: messageOf(error) };
}
