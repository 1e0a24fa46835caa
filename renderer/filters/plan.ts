import type { Color } from '../../core/color.js';
import type { Matrix } from '../../geometry/matrix.js';
import {
  EMPTY_RECT,
  hasArea,
  intersection,
  outset,
  type Rect,
  roundOut,
  transformRect,
  union,
} from '../../geometry/rect.js';
import { type Filter, paintsByItself } from '../../gvt/filter/filter.js';
import type { Operation } from '../../gvt/filter/operations.js';
import { allocateRaster } from '../images/resident-raster.js';
import { blur } from './blur.js';
import { combine, composite, extentOf, merge } from './combine.js';
import { extend, withinWorld } from './filter-reds.js';
import { colorMatrix, keepAlpha, transfer } from './kernels/color.js';
import { arithmetic, blend } from './kernels/composite.js';
import { pack, premultiplied } from './kernels/pixels.js';
import { turbulence } from './kernels/turbulence.js';
import { type Operand, withImage } from './operand.js';
import type { OperandFactory } from './operand-factory.js';
import {
  convolution,
  custom,
  displacement,
  inPixels,
  lighting,
  morph,
  type Setting,
  withEdges,
} from './spatial-steps.js';

/** The operations whose pixels come from painting a part of the scene. */
export type SceneOperation =
  Extract<Operation, { kind: 'paint' | 'image' }> | { readonly kind: 'source' | 'background' };
export type SceneOperands = (operation: SceneOperation, subregion: Rect | null) => Operand;

/** Turns a filter into a graph of images in the pixels that `fromUser` leads to, and gives its result in sRGB. */
export function planFilter(
  factory: OperandFactory,
  { steps }: Filter,
  fromUser: Matrix,
  scene: SceneOperands,
): Operand {
  const readers = steps.map(() => 0);
  readers[steps.length - 1] = 1;
  for (let index = steps.length - 1; index >= 0; index--) {
    if (readers[index] > 0) for (const input of steps[index].operation.inputs) readers[input]++;
  }
  const subregions = steps.map(({ subregion }) => {
    if (!subregion) return null;
    return hasArea(subregion) ? withinWorld(roundOut(transformRect(fromUser, subregion))) : EMPTY_RECT;
  });
  const results: Operand[] = [];
  for (const [index, { operation, linear }] of steps.entries()) {
    const subregion = subregions[index];
    if (readers[index] === 0 || (subregion && !hasArea(subregion))) {
      results.push(factory.nothing);
      continue;
    }
    const inner = wholePixelsIn(transformRect(fromUser, steps[index].subregion), subregion);
    const setting: Setting = { factory, fromUser, subregion, inner, space: linear ? 'linear' : 'srgb' };
    const inputs = operation.inputs.map((input) => results[input] ?? factory.nothing);
    const whole =
      operation.kind === 'tile'
        ? tile(setting, inputs[0], subregions[operation.inputs[0]])
        : planStep(setting, operation, inputs, scene);
    const result = factory.crop(whole, subregion);
    const isShared = readers[index] > 1 && result !== factory.nothing;
    results.push(isShared ? withImage(result, factory.cached(result.image)) : result);
  }
  return factory.inSpace(results.at(-1) ?? factory.nothing, 'srgb');
}

function planStep(setting: Setting, operation: Operation, inputs: Operand[], scene: SceneOperands): Operand {
  const { factory, fromUser, subregion, space } = setting;
  const [input] = inputs;
  const converted = (): Operand => factory.inSpace(input, space);
  const everywhere = paintsByItself(operation) ? subregion : null;
  if (!paintsByItself(operation) && operation.kind !== 'source' && inputs.every((one) => one === factory.nothing)) {
    return factory.nothing;
  }
  switch (operation.kind) {
    case 'source':
    case 'background':
      return scene({ kind: operation.kind }, subregion);
    case 'paint':
    case 'image':
      return scene(operation, subregion);
    case 'flood':
      return flood(setting, operation.color);
    case 'turbulence':
      return factory.operand(space, {
        bounds: subregion,
        cost: 5 + 8 * operation.octaves,
        compute: turbulence(operation, fromUser),
      });
    case 'alpha':
      return factory.mapGently(input, 'black', keepAlpha);
    case 'color-matrix':
      return isGentle(operation.matrix)
        ? factory.mapGently(converted(), space, colorMatrix(operation.matrix))
        : factory.map(
            converted(),
            givesBlack(operation.matrix) ? 'black' : space,
            colorMatrix(operation.matrix),
            everywhere,
          );
    case 'transfer':
      // Alpha is the same in both spaces.
      return operation.tables.slice(0, 3).some(Boolean)
        ? factory.map(converted(), space, transfer(operation.tables), everywhere)
        : factory.map(input, input.space, transfer(operation.tables), everywhere);
    case 'offset': {
      const { x, y } = inPixels(operation.by, fromUser);
      return Number.isFinite(x + y) ? factory.move(input, { x: Math.round(x), y: Math.round(y) }) : factory.nothing;
    }
    case 'blur': {
      const deviation = inPixels(operation.deviation, fromUser);
      if (deviation.x + deviation.y === 0) return input;
      const reach = { x: 4 * deviation.x + 2, y: 4 * deviation.y + 2 };
      return blur(
        factory,
        withEdges(setting, input.isOneColor ? input : converted(), operation.edgeMode, reach),
        deviation,
      );
    }
    case 'morphology':
      return morph(setting, converted(), inPixels(operation.radius, fromUser), operation.dilate);
    case 'convolve':
      return convolution(setting, converted(), operation);
    case 'lighting':
      return lighting(setting, input, operation);
    case 'displace':
      return displacement(setting, inputs, inPixels(operation.scale, fromUser), {
        x: operation.xChannel,
        y: operation.yChannel,
      });
    case 'composite':
      return composite(factory, inputs, operation.operator, space);
    case 'arithmetic': {
      const [first, second] = inputs.map(extentOf);
      const [product, ofFirst, ofSecond] = operation.k.map((k) => k > 0);
      const parts = [product ? intersection(first, second) : null, ofFirst ? first : null, ofSecond ? second : null];
      return combine(factory, inputs, space, {
        apply: arithmetic(operation.k),
        cost: 6,
        bounds: everywhere ?? parts.reduce(union),
      });
    }
    case 'blend':
      if (inputs.includes(factory.nothing)) return merge(factory, inputs, false);
      return combine(factory, inputs, space, {
        apply: blend(operation.mode),
        cost: operation.mode === 'normal' ? 1 : 10,
        bounds: inputs.map(extentOf).reduce(union),
      });
    case 'custom':
      return custom(setting, inputs, operation);
    default:
      return merge(factory, inputs, space === 'linear');
  }
}

/** Whether a colour matrix at most fades alpha, and mixes colours without regard to it and without much gain. */
function isGentle(matrix: readonly number[]): boolean {
  const row = (at: number): number[] => matrix.slice(at, at + 4);
  const mixesMildly = (at: number): boolean => matrix[at + 3] === 0 && row(at).every((value) => Math.abs(value) <= 2);
  const [r, g, b, a] = row(15);
  return r === 0 && g === 0 && b === 0 && a <= 1 && matrix[19] === 0 && [0, 5, 10].every(mixesMildly);
}

function givesBlack(matrix: readonly number[]): boolean {
  return matrix.slice(0, 15).every((value) => value === 0);
}

function wholePixelsIn(exact: Rect | null, subregion: Rect | null): Rect | null {
  if (!exact || !subregion || exact.width < 2 || exact.height < 2) return null;
  return intersection(roundOut(outset(exact, -0.999)), subregion);
}

function flood({ factory, subregion }: Setting, { r, g, b, a }: Color): Operand {
  const pixel = premultiplied(pack(r, g, b, a * 255));
  return factory.operand(r + g + b === 0 ? 'black' : 'srgb', {
    bounds: subregion,
    cost: 0.5,
    compute(area) {
      const raster = allocateRaster(area);
      raster.words.fill(pixel);
      return raster;
    },
  });
}

function tile({ factory, subregion }: Setting, input: Operand, cell: Rect | null): Operand {
  if (!subregion || !cell || input === factory.nothing) return factory.nothing;
  const image = extend(factory.meter, factory.cached(input.image), cell, 'wrap', subregion);
  return { image, space: input.space, crop: null };
}
