/** Throws where the drawing has to stop. */
declare function checkpoint(): void;

/** About a millisecond. */
const WORK_BETWEEN_CHECKS = 1 << 18;
let allowance = WORK_BETWEEN_CHECKS;

/** Counts work, in units of about one cell or a few pixels, and lets the host stop it. */
export function spend(work: i32): void {
  allowance -= work;
  if (allowance > 0) return;
  allowance = WORK_BETWEEN_CHECKS;
  checkpoint();
}
