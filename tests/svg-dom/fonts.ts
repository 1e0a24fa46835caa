import { createRequire } from 'node:module';

const { resolve } = createRequire(import.meta.url);

export const FONT_FILES = ['400Regular', '400Regular_Italic', '700Bold'].map((face) =>
  resolve(`@expo-google-fonts/arimo/${face}/Arimo_${face}.ttf`),
);

export const FONTS = { system: false, files: FONT_FILES };
