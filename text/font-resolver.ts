export type FontResolver = object;
