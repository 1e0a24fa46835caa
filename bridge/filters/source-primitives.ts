import { clamp } from '../../core/values.js';
import { ATTRIBUTES } from '../../dom/attributes.js';
import type { SourceElement } from '../../dom/source-element.js';
import { translation } from '../../geometry/matrix.js';
import { rect } from '../../geometry/rect.js';
import type { Light, Operation } from '../../gvt/filter/operations.js';
import { viewportKey } from '../effects/units.js';
import { loadImage, placeImage } from '../elements/image-source.js';
import { fitViewBox } from '../elements/view-box.js';
import type { PrimitiveReader } from './primitive-reader.js';

/** Each octave is half as strong as the one before, so later ones cannot change a level of 255. */
const MOST_OCTAVES = 10;
const NOTHING: Operation = { kind: 'merge', inputs: [] };

export function feImage(primitive: PrimitiveReader): Operation {
  const { element, context, user } = primitive;
  const box = primitive.placement();
  if (!element.href?.startsWith('#')) {
    return { kind: 'image', inputs: [], content: placeImage(primitive, loadImage(primitive), box) };
  }
  const target = context.references.find(element, element.href);
  if (target?.contains(user.element)) {
    primitive.warn('reference-cycle', 'This feImage shows the element that it filters, so it draws nothing');
    return NOTHING;
  }
  const source =
    target &&
    context.references.enter(target, () =>
      context.dependencies.share(
        target,
        `feImage ${viewportKey(user.viewport)}`,
        () => context.getGVTBuilder().buildElement(target, user)?.node,
      ),
    );
  if (!source) return NOTHING;
  // As in browsers, the subregion takes the place of the viewport for an element that is sized by that.
  const { width, height } = user.viewport;
  const sourceTransform = dependsOnViewport(target)
    ? fitViewBox(rect(0, 0, width, height), box, { align: null, slice: false })
    : translation(box.x, box.y);
  return { kind: 'image', inputs: [], content: { source, sourceTransform, viewport: box, smooth: true } };
}

const LENGTH_ATTRIBUTES = ['x', 'y', 'width', 'height', 'cx', 'cy', 'r', 'rx', 'ry', 'x1', 'y1', 'x2', 'y2'];

function dependsOnViewport(element: SourceElement): boolean {
  if (LENGTH_ATTRIBUTES.some((name) => element.get(name)?.includes('%'))) return true;
  if (element.is('svg') && (element.get('width') === undefined || element.get('height') === undefined)) return true;
  return (
    (element.is('g') || element.is('svg')) &&
    element.children.some(
      (child) => !/Gradient$|^(filter|mask|pattern)$/.test(child.localName) && dependsOnViewport(child),
    )
  );
}

export function feTurbulence(primitive: PrimitiveReader): Operation {
  let frequency = primitive.pair('baseFrequency') ?? { x: 0, y: 0 };
  if (frequency.x < 0 || frequency.y < 0) {
    primitive.warn('bad-value', 'baseFrequency must not be negative');
    frequency = { x: 0, y: 0 };
  }
  return {
    kind: 'turbulence',
    inputs: [],
    frequency,
    octaves: clamp(Math.trunc(primitive.numberOf(ATTRIBUTES.feTurbulence.numOctaves)), 0, MOST_OCTAVES),
    seed: Math.trunc(primitive.numberOf(ATTRIBUTES.feTurbulence.seed)),
    fractal: primitive.keywordOf(ATTRIBUTES.feTurbulence.type) === 'fractalNoise',
    stitch: primitive.keywordOf(ATTRIBUTES.feTurbulence.stitchTiles) === 'stitch' ? primitive.placement() : null,
  };
}

export function feDiffuseLighting(primitive: PrimitiveReader): Operation {
  return lighting(primitive, primitive.numberOf(ATTRIBUTES.feDiffuseLighting.diffuseConstant), null);
}

export function feSpecularLighting(primitive: PrimitiveReader): Operation {
  const exponent = primitive.numberOf(ATTRIBUTES.feSpecularLighting.specularExponent);
  if (exponent <= 0) {
    primitive.warn('bad-value', 'specularExponent must be from 1 to 128');
    return NOTHING;
  }
  return lighting(
    primitive,
    primitive.numberOf(ATTRIBUTES.feSpecularLighting.specularConstant),
    clamp(exponent, 1, 128),
  );
}

function lighting(primitive: PrimitiveReader, constant: number, specularExponent: number | null): Operation {
  const [source] = primitive.childrenNamed('feDistantLight', 'fePointLight', 'feSpotLight');
  if (!source) {
    primitive.warn('bad-value', `This ${primitive.element.localName} has no light, so it draws nothing`);
    return NOTHING;
  }
  return {
    kind: 'lighting',
    inputs: [primitive.input()],
    light: lightOf(source),
    color: primitive.color(primitive.style.lightingColor),
    surfaceScale: primitive.numberOf(ATTRIBUTES.feDiffuseLighting.surfaceScale),
    constant: Math.max(0, constant),
    specularExponent,
    unit: primitive.kernelUnit(),
  };
}

function lightOf(source: PrimitiveReader): Light {
  if (source.element.is('feDistantLight')) {
    return {
      kind: 'distant',
      azimuth: source.numberOf(ATTRIBUTES.feDistantLight.azimuth),
      elevation: source.numberOf(ATTRIBUTES.feDistantLight.elevation),
    };
  }
  const position = source.position('x', 'y', 'z');
  if (source.element.is('fePointLight')) return { kind: 'point', position };
  const exponent = source.numberOf(ATTRIBUTES.feSpotLight.specularExponent);
  return {
    kind: 'spot',
    position,
    target: source.position('pointsAtX', 'pointsAtY', 'pointsAtZ'),
    exponent: exponent > 0 ? exponent : 1,
    coneAngle: source.number('limitingConeAngle') ?? null,
  };
}
