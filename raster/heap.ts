const ALIGNMENT = 64;

export interface Block {
  readonly address: number;
  readonly bytes: number;
}

/** Hands out addresses, lowest first, so that memory that was touched before is used again. */
export class Heap {
  /** Everything from here up is free. */
  top: number;
  used = 0;
  /** The start and end of each free range below the top, in order. */
  readonly #gaps: number[] = [];

  constructor(start: number) {
    this.top = start;
  }

  allocate(wanted: number): Block {
    const bytes = Math.max(1, Math.ceil(wanted / ALIGNMENT)) * ALIGNMENT;
    const gaps = this.#gaps;
    this.used += bytes;
    for (let at = 0; at < gaps.length; at += 2) {
      const address = gaps[at];
      if (address + bytes > gaps[at + 1]) continue;
      if (address + bytes === gaps[at + 1]) gaps.splice(at, 2);
      else gaps[at] += bytes;
      return { address, bytes };
    }
    this.top += bytes;
    return { address: this.top - bytes, bytes };
  }

  free({ address, bytes }: Block): void {
    const gaps = this.#gaps;
    const end = address + bytes;
    this.used -= bytes;
    let low = 0;
    for (let high = gaps.length / 2; low < high; ) {
      const middle = (low + high) >> 1;
      if (gaps[2 * middle] < address) low = middle + 1;
      else high = middle;
    }
    const at = 2 * low;
    const [meetsBefore, meetsAfter] = [at > 0 && gaps[at - 1] === address, at < gaps.length && gaps[at] === end];
    if (meetsBefore && meetsAfter) gaps.splice(at - 1, 2);
    else if (meetsBefore) gaps[at - 1] = end;
    else if (meetsAfter) gaps[at] = address;
    else gaps.splice(at, 0, address, end);
    if (end === this.top) [this.top] = gaps.splice(-2);
  }
}
