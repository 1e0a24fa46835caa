export type { FontResolver } from '../text/font-resolver.js';
