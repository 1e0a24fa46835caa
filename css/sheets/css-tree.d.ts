// The parser alone, without the grammar data that makes the whole package slow to load.
declare module 'css-tree/parser' {
  import type { parse } from 'css-tree';

  const parser: typeof parse;
  export default parser;
}
