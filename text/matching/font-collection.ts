import { getOrCreate } from '../../core/collections.js';
import type { FontFace } from '../fonts/font-face.js';
import { nameKey } from './family-names.js';

/** Faces from one place, indexed by name. */
export class FontCollection {
  readonly faces: readonly FontFace[];
  readonly #families = new Map<string, FontFace[]>();
  readonly #fullNames = new Map<string, FontFace>();

  constructor(faces: readonly FontFace[]) {
    this.faces = faces;
    for (const face of faces) {
      const { families, fullNames } = face.description;
      for (const key of new Set(families.map(nameKey))) getOrCreate(this.#families, key, () => []).push(face);
      for (const name of fullNames) getOrCreate(this.#fullNames, nameKey(name), () => face);
    }
  }

  family(name: string): readonly FontFace[] | undefined {
    return this.#families.get(nameKey(name));
  }

  /** The face with a full or PostScript name. */
  face(name: string): FontFace | undefined {
    return this.#fullNames.get(nameKey(name));
  }
}
