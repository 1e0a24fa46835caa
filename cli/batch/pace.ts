/** Milliseconds. The first stretch is mostly compiling, and says nothing of the rest unless it holds few files. */
const STRETCH = 250;
const FEW_FILES = 5;
/** Milliseconds of work for which loading everything again on each thread pays. */
const WORTH_THREADS = 2000;
/** Small files are quick only once their code is optimised, which each thread must do afresh. */
const SMALL_FILE = 10;
const WORTH_THREADS_FOR_SMALL_FILES = 15_000;

/** Watches a batch on the main thread, to tell when the rest is enough work to start threads for. */
export class Pace {
  #since = { time: performance.now(), usage: process.cpuUsage(), done: 0 };

  paysToStartThreads(done: number, total: number): boolean {
    const since = this.#since;
    const elapsed = performance.now() - since.time;
    if (elapsed < STRETCH || total - done < 2) return false;
    this.#since = { time: performance.now(), usage: process.cpuUsage(), done };
    const files = done - since.done;
    if (since.done === 0 && files > FEW_FILES) return false;
    // Threads would not help where a busy machine or a slow disk took the time.
    const { user, system } = process.cpuUsage(since.usage);
    const each = Math.min(elapsed, (user + system) / 1000) / files;
    return each * (total - done) > (each < SMALL_FILE ? WORTH_THREADS_FOR_SMALL_FILES : WORTH_THREADS);
  }
}
