import { type Command, InvalidArgumentError, Option } from 'commander';
import type { PdfMetadata, PdfSettings } from '../index.js';

/** The library checks the values, and has the same names for them. */
export type PdfFlags = PdfSettings;

function parsePage(text: string): PdfSettings['page'] {
  const [, width, height] = /^([\d.]+\s*(?:px|[a-w]*))\s*[x,]\s*([\d.].*)$/i.exec(text.trim()) ?? [];
  return width ? { width, height } : (text as PdfSettings['page']);
}

function collectMetadata(text: string, earlier: PdfMetadata = {}): PdfMetadata {
  const [, key, value] = /^([\w-]+)=(.*)$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError('It must be NAME=TEXT, as in author=Finance.');
  return { ...earlier, [key.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())]: value };
}

export function addPdfFlags(command: Command): Command {
  return command
    .optionsGroup('PDF:')
    .option('--page <size>', "a4, letter and so on, or as 210mmx99mm (default: the document's size)", parsePage)
    .addOption(
      new Option('--orientation <how>', 'turn the paper; auto suits each document').choices([
        'portrait',
        'landscape',
        'auto',
      ]),
    )
    .option('--margin <lengths>', 'one to four lengths as in CSS, such as 20mm,10mm')
    .option(
      '--metadata <name=text>',
      'title, author, subject, keywords, creator, language, creation-date or modification-date; repeatable',
      collectMetadata,
    )
    .addOption(
      new Option('--text <how>', 'outline leaves out fonts and words (default: embed)').choices(['embed', 'outline']),
    );
}

export function pdfSettingsFrom({ page, orientation, margin, metadata, text }: PdfFlags): PdfSettings {
  return { page, orientation, margin, metadata, text };
}
