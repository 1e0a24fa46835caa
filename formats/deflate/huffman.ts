/** A prefix code. The bits of each code are reversed, since deflate packs them from the low end. */
export interface HuffmanCode {
  readonly lengths: Uint8Array;
  readonly codes: Uint16Array;
}

/** A code for symbols that occur `counts` times, with no word longer than `longest` bits. */
export function huffmanCode(counts: Uint32Array, longest: number): HuffmanCode {
  const used: number[] = [];
  for (let symbol = 0; symbol < counts.length; symbol++) if (counts[symbol] > 0) used.push(symbol);
  // Decoders refuse an incomplete code, which one of a single word would be.
  for (let symbol = 0; used.length < 2; symbol++) if (!used.includes(symbol)) used.push(symbol);
  used.sort((a, b) => counts[a] - counts[b]);

  // Raising the rarest weights flattens the tree, at almost no cost in size.
  let depths = leafDepths(used, counts, 1);
  for (let least = 2; Math.max(...depths) > longest; least *= 2) depths = leafDepths(used, counts, least);

  const lengths = new Uint8Array(counts.length);
  for (let leaf = 0; leaf < used.length; leaf++) lengths[used[leaf]] = depths[leaf];
  return { lengths, codes: canonicalCodes(lengths, longest) };
}

/** Huffman's algorithm with two queues: the sorted leaves, and the inner nodes, which are made in sorted order. */
function leafDepths(symbols: readonly number[], counts: Uint32Array, leastWeight: number): Uint16Array {
  const leaves = symbols.length;
  const weights = new Uint32Array(2 * leaves - 1);
  const parents = new Uint16Array(weights.length);
  for (let leaf = 0; leaf < leaves; leaf++) weights[leaf] = Math.max(counts[symbols[leaf]], leastWeight);
  for (let node = leaves, leaf = 0, inner = leaves; node < weights.length; node++) {
    for (let side = 0; side < 2; side++) {
      const child = leaf < leaves && (inner === node || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
      weights[node] += weights[child];
      parents[child] = node;
    }
  }
  const depths = new Uint16Array(weights.length);
  for (let node = weights.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths.subarray(0, leaves);
}

function canonicalCodes(lengths: Uint8Array, longest: number): Uint16Array {
  const wordsOfLength = new Uint16Array(longest + 1);
  for (let symbol = 0; symbol < lengths.length; symbol++) if (lengths[symbol] > 0) wordsOfLength[lengths[symbol]]++;
  const next = new Uint16Array(longest + 1);
  for (let length = 1; length <= longest; length++) next[length] = (next[length - 1] + wordsOfLength[length - 1]) << 1;
  const codes = new Uint16Array(lengths.length);
  for (let symbol = 0; symbol < lengths.length; symbol++) {
    const word = next[lengths[symbol]]++;
    for (let bit = 0; bit < lengths[symbol]; bit++) codes[symbol] = (codes[symbol] << 1) | ((word >> bit) & 1);
  }
  return codes;
}
