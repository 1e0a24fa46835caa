// Prefix codes for deflate: https://www.rfc-editor.org/rfc/rfc1951#section-3.2.2
// A leaf is a count above its symbol's nine bits. A link is first a node's parent, and then its depth.
import { get, LEAVES, LINKS, NEXT_WORDS, put, WEIGHTS } from '../tables';

/** Gives each symbol its word, reversed as deflate packs it, above four bits of its length. */
export function buildCode(code: usize, counts: usize, symbols: i32, longest: i32): void {
  let leaves = 0;
  for (let symbol = 0; symbol < symbols; symbol++) {
    put(code, symbol, 0);
    // Decoders refuse an incomplete code, which one of a single word would be.
    if (get(counts, symbol) > 0 || symbols - symbol <= 2 - leaves)
      put(LEAVES, leaves++, (get(counts, symbol) << 9) | symbol);
  }
  sortLeaves(leaves);
  // Raising the rarest weights flattens the tree, at almost no cost in size.
  for (let least = 1; findDepths(leaves, least) > longest; ) least *= 2;
  memory.fill(NEXT_WORDS, 0, 17 * 4);
  for (let leaf = 0; leaf < leaves; leaf++) {
    const length = get(LINKS, leaf);
    put(code, get(LEAVES, leaf) & 511, length);
    put(NEXT_WORDS, length + 1, get(NEXT_WORDS, length + 1) + 1);
  }
  for (let length = 1; length <= longest; length++)
    put(NEXT_WORDS, length, (get(NEXT_WORDS, length - 1) + get(NEXT_WORDS, length)) << 1);
  for (let symbol = 0; symbol < symbols; symbol++) {
    const length = get(code, symbol);
    if (length === 0) continue;
    const word = get(NEXT_WORDS, length);
    put(NEXT_WORDS, length, word + 1);
    let reversed = 0;
    for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((word >> bit) & 1);
    put(code, symbol, (reversed << 4) | length);
  }
}

function sortLeaves(count: i32): void {
  for (let gap = 40; gap > 0; gap /= 3) {
    for (let index = gap; index < count; index++) {
      const leaf = get(LEAVES, index);
      let at = index;
      for (; at >= gap && get(LEAVES, at - gap) > leaf; at -= gap) put(LEAVES, at, get(LEAVES, at - gap));
      put(LEAVES, at, leaf);
    }
  }
}

/** Huffman's algorithm with two queues: the sorted leaves, and the inner nodes, which are made in sorted order. */
function findDepths(leaves: i32, leastWeight: i32): i32 {
  const nodes = 2 * leaves - 1;
  for (let leaf = 0; leaf < leaves; leaf++) put(WEIGHTS, leaf, max(get(LEAVES, leaf) >> 9, leastWeight));
  for (let node = leaves, leaf = 0, inner = leaves; node < nodes; node++) {
    let weight = 0;
    for (let side = 0; side < 2; side++) {
      const child = leaf < leaves && (inner === node || get(WEIGHTS, leaf) <= get(WEIGHTS, inner)) ? leaf++ : inner++;
      weight += get(WEIGHTS, child);
      put(LINKS, child, node);
    }
    put(WEIGHTS, node, weight);
  }
  let deepest = 0;
  put(LINKS, nodes - 1, 0);
  for (let node = nodes - 2; node >= 0; node--) {
    put(LINKS, node, get(LINKS, get(LINKS, node)) + 1);
    deepest = max(deepest, get(LINKS, node));
  }
  return deepest;
}
