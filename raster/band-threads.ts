import { platform } from '../platform/index.js';
import { Instance } from './instance.js';
import { SCRATCH_BYTES } from './protocol.js';

/** Nanoseconds of drawing that a batch must hold to be worth waking a thread for. */
const WORTH_SHARING = 400_000;
/** Starting a thread costs about as much as this, so it waits until such batches have added up to it. */
const WORTH_STARTING = 40_000_000;
const BANDS_A_THREAD = 4;
const THINNEST_BAND = 32;

/** The words through which threads take bands. */
const Slot = { ticket: 0, unclaimed: 1, finished: 2, stop: 3, commands: 4, count: 5, top: 6, rows: 7, pages: 8 };

/** It is text, since a bundler would rewrite a function in terms of helpers that the thread does not have. */
const HELPER = `({ module, memory, control, scratch, Slot }) => {
  const checkpoint = () => {
    if (Atomics.load(control, Slot.stop)) throw new Error('stopped');
  };
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, host: { checkpoint } });
  let pages = 0;
  for (let ticket = 0; ; ticket = Atomics.load(control, Slot.ticket)) {
    for (let band; (band = Atomics.sub(control, Slot.unclaimed, 1) - 1) >= 0; ) {
      if (pages !== control[Slot.pages]) pages = memory.grow(0);
      exports.setScratch(scratch);
      const top = control[Slot.top] + band * control[Slot.rows];
      try {
        exports.execute(control[Slot.commands], control[Slot.count], top, top + control[Slot.rows]);
      } catch {
        exports.clearScratch();
        Atomics.store(control, Slot.stop, 1);
      }
      Atomics.add(control, Slot.finished, 1);
      Atomics.notify(control, Slot.finished);
    }
    Atomics.wait(control, Slot.ticket, ticket);
  }
}`;

export interface Batch {
  readonly commands: number;
  readonly count: number;
  readonly top: number;
  readonly bottom: number;
  /** About how many nanoseconds it takes on one core. */
  readonly cost: number;
}

/** Runs batches of commands. This thread takes bands like any other, so it never waits for one to start. */
export class BandThreads {
  readonly #instance: Instance;
  readonly #enders: (() => void)[] = [];
  #control: Int32Array | undefined;
  #costSoFar = 0;

  constructor(instance: Instance) {
    this.#instance = instance;
  }

  run(batch: Batch): void {
    const { commands, count, top, bottom, cost } = batch;
    const isLarge = cost >= WORTH_SHARING && bottom - top >= 2 * THINNEST_BAND;
    if (isLarge && this.#costSoFar < WORTH_STARTING) {
      this.#costSoFar += cost;
      if (this.#costSoFar >= WORTH_STARTING) this.#start();
    }
    if (isLarge && this.#control) this.#share(batch, this.#control);
    else this.#instance.exports.execute(commands, count, top, bottom);
  }

  end(): void {
    for (const end of this.#enders.splice(0)) end();
    this.#control = undefined;
  }

  #start(): void {
    const instance = this.#instance;
    const { threads } = platform;
    if (!threads) return;
    for (let spare = threads.spareCores(); spare > 0; spare--) {
      const control = this.#control ?? new Int32Array(new SharedArrayBuffer(4 * Object.keys(Slot).length));
      const { address: scratch } = instance.allocate(SCRATCH_BYTES);
      instance.exports.clearBytes(scratch, SCRATCH_BYTES);
      const { module, memory } = instance;
      try {
        this.#enders.push(threads.start(HELPER, { module, memory, control, scratch, Slot }));
      } catch {
        // A host may forbid threads, as Node's permission model does.
        return;
      }
      this.#control = control;
    }
  }

  #share({ commands, count, top, bottom }: Batch, control: Int32Array): void {
    const rows = Math.max(THINNEST_BAND, Math.ceil((bottom - top) / (BANDS_A_THREAD * (this.#enders.length + 1))));
    const bands = Math.ceil((bottom - top) / rows);
    control.set([0, 0, commands, count, top, rows, this.#instance.pages], Slot.finished);
    Atomics.store(control, Slot.unclaimed, bands);
    Atomics.add(control, Slot.ticket, 1);
    Atomics.notify(control, Slot.ticket);
    let theirs = bands;
    const claim = (): number => Atomics.sub(control, Slot.unclaimed, 1) - 1;
    const waitForTheirs = (meanwhile: () => void): void => {
      for (let done = Atomics.load(control, Slot.finished); done < theirs; ) {
        if (Atomics.wait(control, Slot.finished, done, 5) === 'timed-out') meanwhile();
        done = Atomics.load(control, Slot.finished);
      }
    };
    try {
      for (let band = claim(); band >= 0; band = claim()) {
        theirs--;
        this.#instance.exports.execute(commands, count, top + band * rows, top + (band + 1) * rows);
      }
      waitForTheirs(() => Instance.budget?.checkpoint());
    } catch (error) {
      // The memory that they paint in is about to be used for something else.
      Atomics.store(control, Slot.stop, 1);
      while (claim() >= 0) theirs--;
      waitForTheirs(() => {});
      throw error;
    }
    if (control[Slot.stop]) throw new Error('A thread of the rasteriser has failed');
  }
}
