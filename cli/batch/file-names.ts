import { isUtf8 } from 'node:buffer';
import { type BigIntStats, type Dirent, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

// A name on Linux is any bytes. Those that are not UTF-8 are kept here as the lone surrogates U+DC80 to U+DCFF.
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const ESCAPE_BASE = 0xdc00;
/** What Node makes of them. */
const LOST_BYTE = '\ufffd';

export const hasRawBytes = (path: string): boolean => ESCAPED_BYTE.test(path);

function nameOfBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let at = 0; at < bytes.length; ) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(at, at + count)));
    name += length ? bytes.toString('utf8', at, at + length) : String.fromCharCode(ESCAPE_BASE + bytes[at]);
    at += length ?? 1;
  }
  return name;
}

/** A path as the file system's functions must be given it. */
export function systemPath(path: string): string | Buffer {
  if (!hasRawBytes(path)) return path;
  const parts = path.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, at) => (at % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part))),
  );
}

export function entriesOf(folder: string): Dirent[] {
  const entries = readdirSync(systemPath(folder), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes(LOST_BYTE))) return entries;
  const raw = readdirSync(systemPath(folder), { withFileTypes: true, encoding: 'buffer' as BufferEncoding });
  return raw.map((entry) => Object.assign(entry, { name: nameOfBytes(entry.name as unknown as Buffer) }));
}

export const realPathOf = (path: string): string => nameOfBytes(realpathSync.native(systemPath(path), 'buffer'));

export function statusOf(path: string): BigIntStats | undefined {
  try {
    return statSync(systemPath(path), { bigint: true, throwIfNoEntry: false });
  } catch {
    // Whoever reads or writes it will say what is wrong.
    return undefined;
  }
}

/** The files that an argument may have named, before Node replaced the bytes in it that are not UTF-8. */
export function namesBehind(argument: string): string[] {
  if (!argument.includes(LOST_BYTE)) return [argument];
  const wanted = basename(argument);
  const found = namesBehind(dirname(argument)).flatMap((folder) => {
    const names = statusOf(folder)?.isDirectory() ? entriesOf(folder).map(({ name }) => name) : [];
    return names.filter((name) => String(systemPath(name)) === wanted).map((name) => join(folder, name));
  });
  return found.length > 0 ? found.sort() : [argument];
}
