// ISO 32000-1, 14.3.3
import { pdfText } from './syntax.js';

/** What a reader shows as the properties of a PDF. */
export interface PdfMetadata {
  /** The default is the `title` of the first document. */
  title?: string;
  author?: string;
  subject?: string;
  keywords?: string | readonly string[];
  /** The program that made the documents. */
  creator?: string;
  /** A tag such as `en-GB`. */
  language?: string;
  /** A date, or one in ISO 8601. There is none by default, so that the same input gives the same bytes. */
  creationDate?: Date | string;
  modificationDate?: Date | string;
}

/** The document information dictionary. */
export function informationOf(metadata: PdfMetadata): string {
  const { title, author, subject, keywords = [], creator, creationDate, modificationDate } = metadata;
  const texts = {
    Title: title,
    Author: author,
    Subject: subject,
    Keywords: [keywords].flat().join(', '),
    Creator: creator,
  };
  const dates = { CreationDate: creationDate, ModDate: modificationDate };
  const entries = [
    ...Object.entries(texts).map(([key, text]) => (text ? `/${key}${pdfText(text)}` : '')),
    ...Object.entries(dates).map(([key, date]) => (date ? `/${key}${pdfDate(new Date(date))}` : '')),
  ];
  return `<</Producer(Tulis)${entries.join('')}>>`;
}

const pdfDate = (date: Date): string => `(D:${date.toISOString().slice(0, 19).replace(/\D/g, '')}Z)`;
