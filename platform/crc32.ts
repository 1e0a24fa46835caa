let table: Int32Array | undefined;

/** Four tables of 256, so that a step takes four bytes. */
function createTable(): Int32Array {
  const entries = new Int32Array(1024);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    entries[byte] = crc;
  }
  for (let at = 256; at < 1024; at++) entries[at] = (entries[at - 256] >>> 8) ^ entries[entries[at - 256] & 255];
  return entries;
}

/** https://www.w3.org/TR/png-3/#5CRC-algorithm */
export function crc32(bytes: Uint8Array): number {
  table ??= createTable();
  const of = table;
  let crc = -1;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    crc ^= bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    crc = of[768 + (crc & 255)] ^ of[512 + ((crc >>> 8) & 255)] ^ of[256 + ((crc >>> 16) & 255)] ^ of[crc >>> 24];
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ of[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}
