import { COMMAND_BYTES, Flag, Opcode, Word } from '../protocol';
import { openCells } from './cells';
import { hasFlag, selectCommand, sourcePixel, targetPixel, word } from './command';
import { compositeRow } from './composite';
import { openDashes } from './dashes';
import { openDevice } from './device';
import { paintGlyphs } from './glyphs';
import { spend } from './host';
import { tracePath } from './path';
import { openPen } from './pen';
import { premultiplyRow, unpremultiplyRow } from './pixels';
import { BLOCK_CELLS, BLOCK_COLUMNS, BLOCK_ROWS } from './scratch';
import { paintCoveredRows, paintUniform } from './spans';
import { sweep, sweepOversampled } from './sweep';

/** Runs commands in one band of the device's rows. No command reads another band, so threads can each take one. */
export function execute(commands: usize, count: i32, bandTop: i32, bandBottom: i32): void {
  for (let index = 0; index < count; index++) {
    selectCommand(commands + index * COMMAND_BYTES);
    const top = max(word(Word.top), bandTop);
    const bottom = min(word(Word.bottom), bandBottom);
    if (top < bottom) executeInBlocks(top, bottom);
  }
}

function samplesOfCommand(): i32 {
  return hasFlag(Flag.oversampled) ? 4 : 1;
}

function executeInBlocks(top: i32, bottom: i32): void {
  const samples = samplesOfCommand();
  const columns = samples > 1 ? BLOCK_COLUMNS / 4 : BLOCK_COLUMNS;
  for (let left = word(Word.left), right = word(Word.right); left < right; left += columns) {
    const width = min(right - left, columns);
    const rowCells = width * samples + 8;
    const rows = (rowCells <= BLOCK_CELLS / BLOCK_ROWS ? BLOCK_ROWS : BLOCK_CELLS / rowCells) >> ctz(samples);
    for (let y = top; y < bottom; y += rows) executeBlock(left, y, width, min(rows, bottom - y));
  }
}

function executeBlock(left: i32, top: i32, width: i32, height: i32): void {
  const opcode = word(Word.opcode);
  spend(((width * height) >> 3) + 16);
  if (opcode === Opcode.shape) paintShape(left, top, width, height);
  else if (opcode === Opcode.glyphs) paintGlyphs(left, top, width, height);
  else if (opcode === Opcode.coverage) {
    const stride = word(Word.sourceStride);
    paintCoveredRows(left, top, width, height, word(Word.source) + top * stride + left, stride);
  } else for (let y = top; y < top + height; y++) executeRow(opcode, left, y, width);
}

function executeRow(opcode: Opcode, x: i32, y: i32, count: i32): void {
  switch (opcode) {
    case Opcode.clear:
      memory.fill(targetPixel(x, y), 0, count * 4);
      break;
    case Opcode.flood:
      paintUniform(x, y, count, 255);
      break;
    case Opcode.composite:
      compositeRow(x, y, count);
      break;
    case Opcode.premultiply:
      premultiplyRow(targetPixel(x, y), sourcePixel(x, y), count);
      break;
    default:
      unpremultiplyRow(targetPixel(x, y), count);
  }
}

function paintShape(left: i32, top: i32, width: i32, height: i32): void {
  if (hasFlag(Flag.coverageTarget)) {
    for (let y = top; y < top + height; y++) {
      memory.fill(word(Word.targetBase) + y * word(Word.targetStride) + left, 0, width);
    }
  }
  const samples = samplesOfCommand();
  openCells(width * samples, height * samples, hasFlag(Flag.antialias));
  openDevice(left, top, samples);
  const isStroke = hasFlag(Flag.stroke);
  if (isStroke) {
    openPen();
    openDashes();
  }
  tracePath(isStroke);
  if (samples > 1) sweepOversampled(left, top, height);
  else sweep(left, top, height);
}
