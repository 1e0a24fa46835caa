import { getOrCreate } from '../../core/collections.js';
import type { FontFace } from '../fonts/font-face.js';
import { nameKey } from './family-names.js';

/** Web fonts often have the weight in their family's name, and even another weight than their own. */
const WEIGHT_NAME = /(?: (?:Thin|(?:Extra|Semi)?(?:Light|Bold)|Regular|Medium|\d+pt))+$/;

/** Faces from one place, indexed by name. */
export class FontCollection {
  readonly faces: readonly FontFace[];
  readonly #families = new Map<string, FontFace[]>();
  readonly #familiesWithoutWeight = new Map<string, FontFace[]>();
  readonly #fullNames = new Map<string, FontFace>();

  constructor(faces: readonly FontFace[]) {
    this.faces = faces;
    for (const face of faces) {
      const { families, fullNames } = face.description;
      for (const key of new Set(families.map(nameKey))) getOrCreate(this.#families, key, () => []).push(face);
      const plain = nameKey(families[0]?.replace(WEIGHT_NAME, '') ?? '');
      getOrCreate(this.#familiesWithoutWeight, plain, () => []).push(face);
      for (const name of fullNames) getOrCreate(this.#fullNames, nameKey(name), () => face);
    }
  }

  family(name: string): readonly FontFace[] | undefined {
    const key = nameKey(name);
    const [named, all = named] = [this.#families.get(key), this.#familiesWithoutWeight.get(key)];
    return named && all ? [...new Set([...named, ...all])] : all;
  }

  /** The face with a full or PostScript name. */
  face(name: string): FontFace | undefined {
    return this.#fullNames.get(nameKey(name));
  }
}
