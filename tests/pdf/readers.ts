// Reads PDFs with qpdf, poppler and Ghostscript.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { type Options, render, renderPdf } from '../../index.js';
import { folderWith } from '../support/pictures.js';

export const hasReaders = ['qpdf', 'pdftotext', 'gs'].every((program) => !spawnSync(program, ['-v']).error);
export const READERS = ['poppler', 'Ghostscript'] as const;

/** Runs a program, in whose words FILE stands for the PDF. It must have nothing to complain of. */
export function read(pdf: Uint8Array, words: string): Buffer {
  const file = join(folderWith({}), 'in.pdf');
  writeFileSync(file, pdf);
  const [program, ...rest] = words.split(' ').map((word) => (word === 'FILE' ? file : word));
  const { status, stdout, stderr } = spawnSync(program, rest, { maxBuffer: 2 ** 26 });
  expect({ status, stderr: String(stderr) }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

/** Without the marks of direction that poppler adds, and with single spaces. */
export const wordsOf = (pdf: Uint8Array, flags = '') =>
  String(read(pdf, `pdftotext ${flags}FILE -`))
    .replace(/[\u202a-\u202c]/g, '')
    .replace(/\s+/g, ' ')
    .trim();

/** The rows of a listing such as that of `pdffonts`. */
export const rowsOf = (pdf: Uint8Array, words: string) =>
  String(read(pdf, words))
    .trim()
    .split('\n')
    .slice(2)
    .map((row) =>
      row
        .replace(/^[A-Z]{6}\+/, '')
        .replace(/\s+/g, ' ')
        .trim(),
    );

const DRAW = {
  poppler: 'pdftoppm -r 384 FILE',
  Ghostscript: 'gs -q -dPDFSTOPONERROR -dPDFSTOPONWARNING -sDEVICE=ppmraw -r384 -o - FILE',
};

/**
 * The share of pixels in which a reader shows a document of 100 by 100 otherwise than `render` does. Readers snap and
 * shade edges in their own ways, so a pixel may be anything between its neighbours.
 */
export async function wrongShare(reader: (typeof READERS)[number], markup: string, options: Options = {}) {
  const { bytes } = await renderPdf(markup, options);
  read(bytes, 'qpdf --check FILE');
  const shown = read(bytes, DRAW[reader]).subarray(-400 * 400 * 3);
  expect(shown.length).toBe(400 * 400 * 3);
  const { pixels } = await render(markup, { ...options, scale: 4, background: 'white' });
  let wrong = 0;
  const around = [-401, -400, -399, -1, 0, 1, 399, 400, 401];
  const isWrong = (at: number, channel: number) => {
    const value = shown[at * 3 + channel];
    if (Math.abs(value - pixels[at * 4 + channel]) <= 12) return false;
    const near = around.flatMap((step) => pixels[(at + step) * 4 + channel] ?? []);
    return value < Math.min(...near) - 12 || value > Math.max(...near) + 12;
  };
  for (let at = 0; at < 400 * 400; at++) if (isWrong(at, 0) || isWrong(at, 1) || isWrong(at, 2)) wrong++;
  return wrong / (400 * 400);
}
