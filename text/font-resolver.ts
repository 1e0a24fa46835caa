import type { FontFace } from './fonts/font-face.js';
import { GENERIC_CANDIDATES, type GenericFamily, metricGroupOf } from './matching/family-names.js';
import type { FontCollection } from './matching/font-collection.js';
import type { TextRuntime } from './runtime.js';

/** Where fonts come from. Each place is asked only when those before it have no answer. */
export interface FontSources {
  /** The fonts that the options name. */
  given(): FontCollection;
  system(): FontCollection;
  /** The family that comes with the package. */
  fallback(): FontCollection;
  readonly generics: Readonly<Partial<Record<GenericFamily, string>>>;
}

type Family = readonly FontFace[];

/** Finds families among the fonts of one job. It reads nothing until it is asked. */
export class FontResolver {
  readonly runtime: TextRuntime;
  readonly sources: FontSources;

  constructor(sources: FontSources, runtime: TextRuntime) {
    this.sources = sources;
    this.runtime = runtime;
  }

  /** A family by its own name, by that of one with the same metrics, or as the name of a single face. */
  family(name: string): Family | undefined {
    const installed = this.#firstInstalled([name]);
    if (installed) return installed;
    const alike = metricGroupOf(name);
    const face = this.face(name);
    return (alike && this.#firstInstalled(alike)) ?? (face ? [face] : this.sources.fallback().family(name));
  }

  /** The face with a full or PostScript name. */
  face(name: string): FontFace | undefined {
    return this.sources.given().face(name) ?? this.sources.system().face(name);
  }

  /** There is always an answer, unless the package's own family is missing. */
  generic(generic: GenericFamily): Family {
    const { sources } = this;
    const chosen = sources.generics[generic];
    const family =
      (chosen === undefined ? undefined : this.family(chosen)) ?? this.#firstInstalled(GENERIC_CANDIDATES[generic]);
    if (family) return family;
    if (generic !== 'sansSerif') return this.generic('sansSerif');
    const first = sources.given().faces.find((face) => face.covers(0x61));
    return first ? (sources.given().family(first.description.families[0] ?? '') ?? [first]) : sources.fallback().faces;
  }

  /** The collections to search for a character that no listed family has. */
  *collections(): Iterable<FontCollection> {
    yield this.sources.given();
    yield this.sources.system();
    yield this.sources.fallback();
  }

  #firstInstalled(names: readonly string[]): Family | undefined {
    const search = (collection: FontCollection): Family | undefined =>
      names.map((name) => collection.family(name)).find(Boolean);
    return search(this.sources.given()) ?? search(this.sources.system());
  }
}
