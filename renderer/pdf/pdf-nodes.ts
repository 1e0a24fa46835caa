import { WHITE } from '../../core/color.js';
import { type Matrix, multiply } from '../../geometry/matrix.js';
import { intersection, outset, type Rect, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { Clip, Mask } from '../../gvt/effects.js';
import { Filter } from '../../gvt/filter/filter.js';
import { filterPixelOf } from '../../gvt/filter/filter-space.js';
import { GraphicsNode } from '../../gvt/graphics-node.js';
import { ImageNode } from '../../gvt/image-node.js';
import { colorPaint } from '../../gvt/paint.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { isPathClip } from '../painting/paint-clip.js';
import { paintFiltered } from '../painting/paint-filter.js';
import { applyMask } from '../painting/paint-mask.js';
import { paintContent } from '../painting/paint-node.js';
import { paintsOnce } from '../painting/paint-shape.js';
import { AS_COLOR, AS_LUMINANCE } from './pdf-gradients.js';
import type { PdfJob, Sheet } from './pdf-job.js';
import { clipOperators, pathOperators } from './pdf-paths.js';
import { writeShape } from './pdf-shapes.js';

/** The operators for a node with its effects. `parentMatrix` leads from its parent's space to the sheet. */
export function writeNode(job: PdfJob, outer: Sheet, node: GraphicsNode, parentMatrix: Matrix): string {
  const { filter, clip, masks, opacity, blendMode, isolate } = node.effects;
  const bounds = node.visible && opacity > 0 ? transformRect(parentMatrix, node.boundsInParent) : null;
  job.raster.countNodes(1);
  const area = bounds && intersection(outer.area, outset(bounds, 1));
  if (!area) return '';
  const sheet = { ...outer, area };
  const matrix = multiply(parentMatrix, node.transform);
  const isOneMark = node instanceof ShapeNode && !filter && paintsOnce(node);
  const isPlain = masks.length === 0 && blendMode === 'normal' && !isolate && (opacity === 1 || isOneMark);
  let write = (): string =>
    filter
      ? writeFiltered(job, sheet, node, filter, matrix)
      : writeContent(job, sheet, node, matrix, isPlain ? opacity : 1);
  if (!isPlain) {
    for (const mask of masks) {
      const inner = write;
      write = () => `q ${writeMask(job, sheet, mask, matrix)}${job.draw(job.addGroup(area, inner))}Q\n`;
    }
    const inner = write;
    const isGrouped = masks.length > 0 && opacity === 1 && blendMode === 'normal';
    if (!isGrouped) write = () => `q ${job.blending(opacity, blendMode)}${job.draw(job.addGroup(area, inner))}Q\n`;
  }
  if (!clip) return write();
  if (isPathClip(clip) || isPlain) return clipped(job, sheet, clip, matrix, write);
  // Blending needs what is behind it, so it stays outside the group that such a clip makes.
  return `q ${job.blending(1, blendMode)}${clipped(job, sheet, clip, matrix, write)}Q\n`;
}

function writeContent(job: PdfJob, sheet: Sheet, node: GraphicsNode, matrix: Matrix, opacity: number): string {
  if (node instanceof ShapeNode) return writeShape(job, sheet, node, matrix, opacity);
  if (node instanceof CompositeGraphicsNode) {
    const children = job.raster.settings.route?.get(node) ?? node.children;
    if (!children.some(({ effects }) => effects.blendMode === 'plus-lighter')) {
      return children.map((child) => writeNode(job, sheet, child, matrix)).join('');
    }
    // PDF has no blend mode that adds.
    return job.rasterise(sheet, sheet.area, (target, toPixels) =>
      paintContent(job.raster, target, node, multiply(toPixels, matrix), 1),
    );
  }
  if (!(node instanceof ImageNode) || !node.content.source) return '';
  const { source, sourceTransform, viewport, smooth } = node.content;
  const sourceMatrix = multiply(matrix, sourceTransform);
  const picture =
    source instanceof GraphicsNode
      ? writeNode(job, sheet, source, sourceMatrix)
      : job.drawImage(sheet, source, sourceMatrix, smooth, sheet.tone === AS_COLOR);
  return `q ${clipOperators(rectPath(viewport), 'nonzero', matrix)}${picture}Q\n`;
}

/** A filter that ends by laying the untouched source over the rest, as a shadow does, keeps that as vectors. */
function writeFiltered(job: PdfJob, sheet: Sheet, node: GraphicsNode, filter: Filter, matrix: Matrix): string {
  const { beneath, crops } = splitOffSource(filter) ?? { beneath: filter, crops: null };
  const ink = transformRect(matrix, beneath.outputBounds(node.contentBounds, filterPixelOf(matrix)));
  const area = intersection(sheet.area, ink);
  const pixels = area
    ? job.rasterise(sheet, area, (target, toPixels) =>
        paintFiltered(job.raster, target, node, beneath, multiply(toPixels, matrix)),
      )
    : '';
  if (!crops) return pixels;
  const clips = crops.map((crop) => clipOperators(rectPath(crop), 'nonzero', matrix)).join('');
  return `${pixels}q ${clips}${job.draw(job.addGroup(sheet.area, () => writeContent(job, sheet, node, matrix, 1)))}Q\n`;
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
  const inner = { ...sheet, tone: channel === 'luminance' ? AS_LUMINANCE : AS_COLOR };
  return job.mask(channel === 'alpha' ? 'Alpha' : 'Luminosity', sheet.area, () => {
    if (channel !== 'linear-luminance') {
      return (
        clipOperators(rectPath(region), 'nonzero', matrix) +
        writeNode(job, inner, content, multiply(matrix, contentTransform))
      );
    }
    return job.rasterise(inner, sheet.area, (target, toPixels) => {
      const toDevice = multiply(toPixels, matrix);
      target.surface.fill(rectPath(region), 'nonzero', toDevice, {
        brush: colorPaint(WHITE),
        opacity: 1,
        antialias: false,
      });
      applyMask(job.raster, target, mask, toDevice);
    });
  });
}

function clipped(job: PdfJob, sheet: Sheet, clip: Clip, matrix: Matrix, write: () => string): string {
  if (clip.kind === 'path') return `q ${job.counted(clipOperators(clip.path, clip.rule, matrix))}${write()}Q\n`;
  if (clip.kind === 'transform') return clipped(job, sheet, clip.clip, multiply(matrix, clip.transform), write);
  if (clip.kind === 'intersection') {
    return clip.clips.reduce((inner, part) => () => clipped(job, sheet, part, matrix, inner), write)();
  }
  // PDF can only intersect clips, so a union becomes a mask.
  const everything = (): string => `1 g ${pathOperators(rectPath(sheet.area))} f\n`;
  const cover = (part: Clip): string =>
    part.kind === 'path' && !part.path.isEmpty
      ? job.counted(`1 g ${pathOperators(part.path.transformed(matrix))} ${part.rule === 'evenodd' ? 'f*' : 'f'}\n`)
      : clipped(job, sheet, part, matrix, everything);
  const mask = job.mask('Luminosity', sheet.area, () => clip.clips.map(cover).join(''));
  return `q ${mask}${job.draw(job.addGroup(sheet.area, write))}Q\n`;
}
