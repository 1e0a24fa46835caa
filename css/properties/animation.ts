import type { Shorthand } from './property.js';

export const ANIMATION_PROPERTIES = {};

export const ANIMATION_SHORTHANDS: Record<string, Shorthand> = {};
