import { BandThreads } from './band-threads.js';
import type { Block } from './heap.js';
import type { Instance } from './instance.js';
import { COMMAND_BYTES, Word } from './protocol.js';

const MOST_COMMANDS = 4096;
const DATA_BYTES = 2 * 2 ** 20;
/** Released memory waits for the commands that use it. Past this much, they are run. */
const MOST_WAITING = 12 * 2 ** 20;

/** Commands that wait in WebAssembly memory, with the paths and shaders that they name, for one call to run them all. */
export class CommandQueue {
  readonly instance: Instance;
  readonly threads: BandThreads;
  /** Rises each time that the queue is emptied, which ends the life of all reserved data. */
  batch = 0;
  readonly #commands: number;
  readonly #data: number;
  readonly #waiting: Block[] = [];
  #waitingBytes = 0;
  #dataBytes = 0;
  #count = 0;
  #top = 0;
  #bottom = 0;
  #cost = 0;

  constructor(instance: Instance) {
    this.instance = instance;
    this.threads = new BandThreads(instance);
    this.#commands = instance.allocate(MOST_COMMANDS * COMMAND_BYTES).address;
    this.#data = instance.allocate(DATA_BYTES).address;
  }

  /** Where in `words` the next command is written. */
  get next(): number {
    return (this.#commands + this.#count * COMMAND_BYTES) >>> 2;
  }

  /** To be called before anything is reserved for a command. */
  makeRoom(): void {
    if (this.#count === MOST_COMMANDS || this.#dataBytes > DATA_BYTES * 0.9 || this.#waitingBytes > MOST_WAITING) {
      this.flush();
    }
  }

  /** The address of memory that lasts until the queue is emptied. */
  reserve(bytes: number): number {
    const address = this.#data + this.#dataBytes;
    if (bytes <= DATA_BYTES - this.#dataBytes) {
      this.#dataBytes += (bytes + 15) & ~15;
      return address;
    }
    const block = this.instance.allocate(bytes);
    this.release(block);
    return block.address;
  }

  /** Adds the command that was written at `next`. `cost` is about how many nanoseconds it takes. */
  commit(cost: number): void {
    const { words } = this.instance;
    const top = words[this.next + Word.top];
    const bottom = words[this.next + Word.bottom];
    if (this.#count === 0 || top < this.#top) this.#top = top;
    if (this.#count === 0 || bottom > this.#bottom) this.#bottom = bottom;
    this.#cost += cost;
    this.#count++;
  }

  /** Runs the command that was written at `next`, ahead of all that wait. */
  runNow(): void {
    const { exports, words } = this.instance;
    exports.execute(this.next * 4, 1, words[this.next + Word.top], words[this.next + Word.bottom]);
  }

  /** Frees a block once the commands so far have run. */
  release(block: Block): void {
    this.#waiting.push(block);
    this.#waitingBytes += block.bytes;
  }

  flush(): void {
    const count = this.#count;
    if (count > 0)
      this.threads.run({ commands: this.#commands, count, top: this.#top, bottom: this.#bottom, cost: this.#cost });
    this.#empty();
  }

  /** Drops the commands of a drawing that was stopped, perhaps in the middle of one. */
  abandon(): void {
    this.instance.exports.clearScratch();
    this.#empty();
  }

  #empty(): void {
    for (const block of this.#waiting) this.instance.heap.free(block);
    this.#waiting.length = 0;
    this.#count = this.#dataBytes = this.#waitingBytes = this.#cost = 0;
    this.batch++;
  }
}
