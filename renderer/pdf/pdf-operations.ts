// Plays the display list as PDF operators.
import { type Matrix, multiply } from '../../geometry/matrix.js';
import { intersection, outset, type Rect, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { type Clip, clipBounds, type Mask } from '../../gvt/effects.js';
import { Filter } from '../../gvt/filter/filter.js';
import { filterPixelOf } from '../../gvt/filter/filter-space.js';
import { GlyphRunNode } from '../../gvt/glyph-run-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { figureOf } from '../../raster/canvas.js';
import { isShown } from '../display-list/display-list.js';
import type { Children, Filtered, Layer, Operation } from '../display-list/operations.js';
import { paintFiltered } from '../painting/paint-filter.js';
import { applyMask } from '../painting/paint-layer.js';
import { OPAQUE } from '../painting/paint-mark.js';
import { play } from '../painting/play.js';
import { AS_COLOR, AS_LUMINANCE } from './pdf-gradients.js';
import type { PdfJob, Sheet } from './pdf-job.js';
import { writeMark } from './pdf-marks.js';
import { clipOperators, pathOperators } from './pdf-paths.js';
import { isFilled, writeWordsIn } from './pdf-words.js';

/** The operators for a node with its effects. `parentMatrix` leads from its parent's space to the sheet. */
export function writeNode(job: PdfJob, sheet: Sheet, node: GraphicsNode, parentMatrix: Matrix): string {
  job.raster.countNodes(1);
  const bounds = isShown(node) ? transformRect(parentMatrix, node.boundsInParent) : null;
  const area = bounds && intersection(sheet.area, outset(bounds, 1));
  if (!area) return '';
  const [inner, matrix] = [{ ...sheet, area }, multiply(parentMatrix, node.transform)];
  const drawing = write(job, inner, job.raster.settings.list.operationOf(node), matrix, 1);
  // It is the fill that carries the words.
  return node instanceof GlyphRunNode && !isFilled(node) ? drawing + writeWordsIn(job, inner, node, matrix) : drawing;
}

function write(job: PdfJob, sheet: Sheet, operation: Operation, matrix: Matrix, opacity: number): string {
  switch (operation.kind) {
    case 'mark':
      return writeMark(job, sheet, operation, matrix, opacity);
    case 'image': {
      const image = job.drawImage(sheet, operation.image, matrix, operation.smooth, sheet.tone === AS_COLOR);
      return opacity < 1 ? `q ${job.blending(opacity)}${image}Q\n` : image;
    }
    case 'sequence':
      return operation.steps.map((step) => write(job, sheet, step, matrix, opacity)).join('');
    case 'children':
      return writeChildren(job, sheet, operation, matrix);
    case 'shared':
      return writeNode(job, sheet, operation.node, multiply(matrix, operation.transform));
    case 'transform':
      return write(job, sheet, operation.content, multiply(matrix, operation.transform), opacity);
    case 'fade':
      return write(job, sheet, operation.content, matrix, opacity * operation.opacity);
    case 'clip': {
      // Words that are cut off would still be found, so they have to be left out.
      const bounds = transformRect(matrix, clipBounds(operation.clip));
      const area = bounds && intersection(sheet.area, outset(bounds, 1));
      if (!area) return '';
      const inner = { ...sheet, area };
      return clipped(job, inner, operation.clip, matrix, () => write(job, inner, operation.content, matrix, opacity));
    }
    case 'filter':
      return writeFiltered(job, sheet, operation, matrix);
    default:
      return writeLayer(job, sheet, operation, matrix);
  }
}

function writeChildren(job: PdfJob, sheet: Sheet, operation: Children, matrix: Matrix): string {
  const children = job.raster.settings.list.childrenOf(operation.group);
  if (!children.some(({ effects }) => effects.blendMode === 'plus-lighter')) {
    return children.map((child) => writeNode(job, sheet, child, matrix)).join('');
  }
  // PDF has no blend mode that adds.
  const pixels = job.rasterise(sheet, sheet.area, (target, toPixels) =>
    play(job.raster, target, operation, multiply(toPixels, matrix), 1),
  );
  return pixels + writeWordsIn(job, sheet, operation.group, matrix);
}

function writeLayer(job: PdfJob, sheet: Sheet, { picture, opacity, blendMode }: Layer, matrix: Matrix): string {
  const { content, stencil, masks } = picture;
  const grouped = (state: () => string, inner: () => string) => (): string =>
    `q ${state()}${job.draw(job.addGroup(sheet.area, inner))}Q\n`;
  let result = (): string => write(job, sheet, content, matrix, 1);
  for (const mask of masks) result = grouped(() => writeMask(job, sheet, mask, matrix), result);
  const unclipped = result;
  if (stencil) result = () => clipped(job, sheet, stencil, matrix, unclipped);
  const isGroup = (masks.length > 0 || stencil !== null) && opacity === 1 && blendMode === 'normal';
  return isGroup ? result() : grouped(() => job.blending(opacity, blendMode), result)();
}

/** A filter that ends by laying the untouched source over the rest, as a shadow does, keeps that as vectors. */
function writeFiltered(job: PdfJob, sheet: Sheet, { node, filter }: Filtered, matrix: Matrix): string {
  const { beneath, crops } = splitOffSource(filter) ?? { beneath: filter, crops: null };
  const ink = transformRect(matrix, beneath.outputBounds(node.contentBounds, filterPixelOf(matrix)));
  const area = intersection(sheet.area, ink);
  const pixels = area
    ? job.rasterise(sheet, area, (target, toPixels) =>
        paintFiltered(job.raster, target, node, beneath, multiply(toPixels, matrix)),
      )
    : '';
  if (!crops) return pixels && pixels + writeWordsIn(job, sheet, node, matrix);
  const clips = crops.map((crop) => clipOperators(rectPath(crop), 'nonzero', matrix)).join('');
  const source = (): string => write(job, sheet, job.raster.settings.list.contentOf(node), matrix, 1);
  return `${pixels}q ${clips}${job.draw(job.addGroup(sheet.area, source))}Q\n`;
}

function splitOffSource({ steps }: Filter): { beneath: Filter; crops: Rect[] } | undefined {
  const last = steps[steps.length - 1];
  const { kind, inputs } = last.operation;
  if (kind !== 'merge' || inputs.length === 0) return undefined;
  const crops = new Set([last.subregion]);
  for (
    let step = steps[inputs[inputs.length - 1]];
    step.operation.kind !== 'source';
    step = steps[step.operation.inputs[0]]
  ) {
    if (step.operation.kind !== 'merge' || step.operation.inputs.length !== 1) return undefined;
    crops.add(step.subregion);
  }
  const beneath = new Filter(steps.with(-1, { ...last, operation: { kind, inputs: inputs.slice(0, -1) } }));
  return { beneath, crops: [...crops].filter((crop) => crop !== null) };
}

function writeMask(job: PdfJob, sheet: Sheet, mask: Mask, matrix: Matrix): string {
  const { channel, region, content, contentTransform } = mask;
  const inner = { ...sheet, tone: channel === 'luminance' ? AS_LUMINANCE : AS_COLOR, hasWords: false };
  return job.mask(channel === 'alpha' ? 'Alpha' : 'Luminosity', sheet.area, () => {
    if (channel !== 'linear-luminance') {
      return (
        clipOperators(rectPath(region), 'nonzero', matrix) +
        writeNode(job, inner, content, multiply(matrix, contentTransform))
      );
    }
    return job.rasterise(inner, sheet.area, (target, toPixels) => {
      const toDevice = multiply(toPixels, matrix);
      target.canvas.draw(figureOf(rectPath(region), 'nonzero'), toDevice, OPAQUE, 1, false);
      applyMask(job.raster, target, mask, toDevice);
    });
  });
}

function clipped(job: PdfJob, sheet: Sheet, clip: Clip, matrix: Matrix, content: () => string): string {
  if (clip.kind === 'path') return `q ${job.counted(clipOperators(clip.path, clip.rule, matrix))}${content()}Q\n`;
  if (clip.kind === 'transform') return clipped(job, sheet, clip.clip, multiply(matrix, clip.transform), content);
  if (clip.kind === 'intersection') {
    return clip.clips.reduce((inner, part) => () => clipped(job, sheet, part, matrix, inner), content)();
  }
  // PDF can only intersect clips, so a union becomes a mask.
  const everything = (): string => `1 g ${pathOperators(rectPath(sheet.area))} f\n`;
  const cover = (part: Clip): string =>
    part.kind === 'path' && !part.path.isEmpty
      ? job.counted(`1 g ${pathOperators(part.path.transformed(matrix))} ${part.rule === 'evenodd' ? 'f*' : 'f'}\n`)
      : clipped(job, sheet, part, matrix, everything);
  const mask = job.mask('Luminosity', sheet.area, () => clip.clips.map(cover).join(''));
  return `q ${mask}${job.draw(job.addGroup(sheet.area, content))}Q\n`;
}
