import { win32 } from 'node:path';
import { expect, test } from 'vitest';
import { leavesFolder } from '../../cli/batch/plan.js';
import { Budget } from '../../core/budget.js';
import { filesOn } from '../../platform/node/files.js';

/** A reader on a disk where every file exists and holds its own path. */
function readerFor(document: string, roots?: string[], links: Record<string, string> = {}) {
  const touched: string[] = [];
  const files = filesOn({
    paths: win32,
    async realpath(path) {
      touched.push(path);
      return links[path] ?? path;
    },
    read: async (path) => Buffer.from(path),
  });
  const base = files.urlOf(document);
  const read = files.confinedTo(roots, base);
  return { touched, read: async (href: string) => (await read(new URL(href, base), new Budget()))?.toString() };
}

test('a document on a share reads its siblings', async () => {
  const { read } = readerFor('\\\\server\\share\\art\\a.svg');
  expect(await read('b.png')).toBe('\\\\server\\share\\art\\b.png');
  expect(await read('fonts/c d.ttf')).toBe('\\\\server\\share\\art\\fonts\\c d.ttf');
  expect(await read('//SERVER/Share/art/b.png')).toBe('\\\\server\\Share\\art\\b.png');
});

test.each([
  ['\\\\server\\share\\art\\a.svg', '../b.png'],
  ['\\\\server\\share\\art\\a.svg', '..\\b.png'],
  ['\\\\server\\share\\art\\a.svg', '/other/art/b.png'],
  ['\\\\server\\share\\art\\a.svg', '//rival/share/art/b.png'],
  ['\\\\server\\share\\art\\a.svg', 'file:///C:/art/b.png'],
  ['\\\\server\\share\\a.svg', '/shares/b.png'],
  ['C:\\art\\a.svg', '//rival/art/b.png'],
  ['C:\\art\\a.svg', 'file:///D:/art/b.png'],
  ['C:\\art\\a.svg', '../artist/b.png'],
])('%s cannot read %s, and the system is not asked about it', async (document, href) => {
  const { read, touched } = readerFor(document);
  expect(await read(href)).toBeUndefined();
  expect(touched.filter((path) => path.endsWith('b.png'))).toEqual([]);
});

test('a share can be a root, and a drive that is mapped to one can be read', async () => {
  expect(await readerFor('C:\\a.svg', ['\\\\nas\\logos']).read('//nas/logos/b.png')).toBe('\\\\nas\\logos\\b.png');
  const links = {
    'Z:\\art': '\\\\nas\\z\\art',
    'Z:\\art\\b.png': '\\\\nas\\z\\art\\b.png',
    'Z:\\art\\c.png': 'C:\\c.png',
  };
  const { read } = readerFor('Z:\\art\\a.svg', undefined, links);
  expect(await read('b.png')).toBe('\\\\nas\\z\\art\\b.png');
  expect(await read('c.png')).toBeUndefined();
});

test("a batch knows an output that leaves its folder, by either of Windows's separators", () => {
  for (const way of ['..', '../a', '..\\a', 'a\\..\\..\\b', 'a/..\\../b'])
    expect(leavesFolder(way, win32), way).toBe(true);
  for (const way of ['.', '..a', 'a\\..', 'a\\..\\b', 'a..\\b']) expect(leavesFolder(way, win32), way).toBe(false);
});
