// A command is run in blocks that fit these buffers.
export const BLOCK_COLUMNS = 8192;
export const BLOCK_ROWS = 512;
export const BLOCK_CELLS = 512 * 1024;

/** All zero between commands, as `touchedChunks` is. */
export let cells: usize = 0;
export let touchedChunks: usize = 0;
export let coverageRow: usize = 0;
export let shadedRow: usize = 0;
export let ellipseCoordinates: usize = 0;
/** Where a vector is put down for a moment. */
export let spareVector: usize = 0;
/** Also holds a row of an image's columns, between two of its rows. */
export let glyphSheet: usize = 0;

/** Gives this instance `SCRATCH_BYTES` of zeros to work in. */
export function setScratch(address: usize): void {
  cells = address;
  touchedChunks = cells + BLOCK_CELLS * 4;
  coverageRow = touchedChunks + BLOCK_ROWS * 8;
  shadedRow = coverageRow + BLOCK_COLUMNS + 64;
  ellipseCoordinates = shadedRow + BLOCK_COLUMNS * 4 + 64;
  spareVector = ellipseCoordinates + 240;
  glyphSheet = spareVector + 16;
}

/** Cleans up after a drawing that was stopped. */
export function clearScratch(): void {
  memory.fill(cells, 0, coverageRow - cells);
}
