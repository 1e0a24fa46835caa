// Chooses and applies a filter for each row: https://www.w3.org/TR/png-3/#9Filters

enum Filter {
  none,
  sub,
  up,
}

/** About how many half bits a literal takes, by the size of its byte as a signed number. */
const HALF_BITS = memory.data<u8>([3, 6, 8, 9, 10, 11, 12, 12, 13, 13, 14, 14, 14, 15, 15, 17], 16);
/** For a pixel that can be copied, in each of its four bytes. */
const COPY_COST: i8 = 2;
const RUN_COST: i8 = 5;

let lastFilter = Filter.none;

export function startFiltering(): void {
  lastFilter = Filter.none;
}

function costOf(bytes: v128): v128 {
  return i8x16.swizzle(v128.load(HALF_BITS), i8x16.min_u(i8x16.abs(bytes), i8x16.splat(15)));
}

function widened(costs: v128): v128 {
  return i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(costs));
}

function total(lanes: v128): i32 {
  return (
    i32x4.extract_lane(lanes, 0) +
    i32x4.extract_lane(lanes, 1) +
    i32x4.extract_lane(lanes, 2) +
    i32x4.extract_lane(lanes, 3)
  );
}

/** Differences that repeat the one before are all but free, and a return to no difference starts a run. */
function costOfDifferences(own: v128, before: v128): v128 {
  const costs = v128.bitselect(i8x16.splat(RUN_COST), costOf(own), i32x4.eq(own, i32x4.splat(0)));
  return widened(v128.andnot(costs, i32x4.eq(own, before)));
}

function chooseFilter(row: usize, above: usize, rowBytes: i32): Filter {
  let plain = i32x4.splat(0);
  let sub = plain;
  let up = plain;
  let differs = plain;
  for (let at = 8; at + 20 <= rowBytes; at += 16) {
    const own = v128.load(row + at);
    const left = v128.load(row + at - 4);
    const over = v128.load(above + at);
    const overLeft = v128.load(above + at - 4);
    differs = v128.or(differs, v128.xor(own, over));
    if (!v128.any_true(v128.or(v128.xor(own, left), v128.xor(over, overLeft)))) continue;
    const isAbove = v128.or(
      v128.or(i32x4.eq(own, over), i32x4.eq(own, overLeft)),
      i32x4.eq(own, v128.load(above + at + 4)),
    );
    const costs = v128.bitselect(i8x16.splat(COPY_COST), costOf(own), isAbove);
    plain = i32x4.add(plain, widened(v128.andnot(costs, i32x4.eq(own, left))));
    sub = i32x4.add(sub, costOfDifferences(i8x16.sub(own, left), i8x16.sub(left, v128.load(row + at - 8))));
    up = i32x4.add(up, costOfDifferences(i8x16.sub(own, over), i8x16.sub(left, overLeft)));
  }
  if (!v128.any_true(differs)) return Filter.up;
  // Plain rows find more matches than is reckoned here. Those reach only into rows of one filter, so a change costs.
  const plainCost = total(plain) * (lastFilter === Filter.none ? 12 : 14);
  const subCost = total(sub) * (lastFilter === Filter.sub ? 16 : 18);
  const upCost = total(up) * (lastFilter === Filter.up ? 16 : 18);
  lastFilter = plainCost <= min(subCost, upCost) ? Filter.none : upCost <= subCost ? Filter.up : Filter.sub;
  return lastFilter;
}

/** Writes each row after its filter's byte, and up to 15 bytes more. With `hasAbove`, one more row lies before them. */
export function filterRows(target: usize, pixels: usize, rowBytes: i32, rows: i32, hasAbove: bool): void {
  for (let y = 0; y < rows; y++)
    filterRow(target + y * (rowBytes + 1), pixels + y * rowBytes, rowBytes, hasAbove || y > 0);
}

function filterRow(target: usize, row: usize, rowBytes: i32, hasAbove: bool): void {
  const filter = hasAbove ? chooseFilter(row, row - rowBytes, rowBytes) : Filter.sub;
  store<u8>(target, filter);
  if (filter === Filter.none) {
    memory.copy(target + 1, row, rowBytes);
    return;
  }
  const other = filter === Filter.up ? row - rowBytes : row - 4;
  for (let at = 0; at < rowBytes; at += 16) {
    v128.store(target + at, i8x16.sub(v128.load(row + at), v128.load(other + at)), 1);
  }
  if (filter === Filter.sub) store<i32>(target, load<i32>(row), 1);
}
