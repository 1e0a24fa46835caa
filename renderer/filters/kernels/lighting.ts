import { type Matrix, radians, transformPoint } from '../../../geometry/matrix.js';
import { outset } from '../../../geometry/rect.js';
import type { Light, Lighting, Point3 } from '../../../gvt/filter/operations.js';
import { Raster } from '../../images/raster.js';
import { level, pack } from './pixels.js';

/** A spot light fades out over this much of the cosine at the edge of its cone, which would otherwise be jagged. */
const CONE_SOFTNESS = 0.016;

function unit(x: number, y: number, z: number): Point3 {
  const length = Math.hypot(x, y, z) || 1;
  return { x: x / length, y: y / length, z: z / length };
}

/** How many pixels high a user unit is. */
const depthOf = (fromUser: Matrix): number => Math.hypot(fromUser[0], fromUser[3]) / Math.SQRT2;

/** A light in pixels. `axis` points at a distant light, or along the beam of a spot. */
function place(light: Light, fromUser: Matrix): { position: Point3; axis: Point3 } {
  if (light.kind === 'distant') {
    const [turn, rise] = [radians(light.azimuth), radians(light.elevation)];
    const axis = unit(Math.cos(turn) * Math.cos(rise), Math.sin(turn) * Math.cos(rise), Math.sin(rise));
    return { position: axis, axis };
  }
  const depth = depthOf(fromUser);
  const toPixels = ({ x, y, z }: Point3): Point3 => ({ ...transformPoint(fromUser, x, y), z: z * depth });
  const position = toPixels(light.position);
  const target = light.kind === 'spot' ? toPixels(light.target) : position;
  return { position, axis: unit(target.x - position.x, target.y - position.y, target.z - position.z) };
}

/** Lights the surface whose height is the alpha of `input`, and gives all but its outermost pixels. */
export function illuminate(input: Raster, lighting: Lighting, fromUser: Matrix): Raster {
  const { light, color, constant, specularExponent } = lighting;
  const output = new Raster(outset(input, -1));
  const [from, to, stride] = [input.words, output.words, input.width];
  const { position, axis } = place(light, fromUser);
  // Slopes are measured over one pixel, or over one user unit where that is less, or a thumbnail's bevels would turn black.
  const height = (lighting.surfaceScale / 255) * Math.min(1, depthOf(fromUser));
  const steepness = (-0.25 * lighting.surfaceScale) / 255;
  const steepX = steepness * (lighting.unit ? lighting.unit.x * fromUser[0] : Math.min(1, fromUser[0]));
  const steepY = steepness * (lighting.unit ? lighting.unit.y * fromUser[3] : Math.min(1, fromUser[3]));
  const isDistant = light.kind === 'distant';
  const focus = light.kind === 'spot' ? light.exponent : 0;
  const edge = light.kind === 'spot' && light.coneAngle !== null ? Math.cos(radians(light.coneAngle)) : -1;
  for (let y = 0, write = 0; y < output.height; y++) {
    for (let x = 0, at = (y + 1) * stride + 1; x < output.width; x++, at++, write++) {
      const falling = (from[at + stride + 1] >>> 24) - (from[at - stride - 1] >>> 24);
      const rising = (from[at - stride + 1] >>> 24) - (from[at + stride - 1] >>> 24);
      const nx = (falling + rising + 2 * ((from[at + 1] >>> 24) - (from[at - 1] >>> 24))) * steepX;
      const ny = (falling - rising + 2 * ((from[at + stride] >>> 24) - (from[at - stride] >>> 24))) * steepY;
      let lx = axis.x;
      let ly = axis.y;
      let lz = axis.z;
      let strength = constant;
      if (!isDistant) {
        lx = position.x - (output.x + x + 0.5);
        ly = position.y - (output.y + y + 0.5);
        lz = position.z - (from[at] >>> 24) * height;
        const shorten = 1 / (Math.sqrt(lx * lx + ly * ly + lz * lz) || 1);
        lx *= shorten;
        ly *= shorten;
        lz *= shorten;
      }
      if (focus > 0) {
        const along = -(lx * axis.x + ly * axis.y + lz * axis.z);
        strength *= along <= 0 || along < edge ? 0 : along ** focus * Math.min(1, (along - edge) / CONE_SOFTNESS);
      }
      const normalSquared = nx * nx + ny * ny + 1;
      if (specularExponent === null) {
        strength *= (nx * lx + ny * ly + lz) / Math.sqrt(normalSquared);
        to[write] = pack(color.r * strength, color.g * strength, color.b * strength, 255);
      } else if (strength > 0) {
        const hz = lz + 1;
        const facing = (nx * lx + ny * ly + hz) / Math.sqrt(normalSquared * (lx * lx + ly * ly + hz * hz));
        strength *= facing > 0 ? facing ** specularExponent : 0;
        const brightest = level(Math.max(color.r, color.g, color.b) * strength);
        to[write] = pack(color.r * strength, color.g * strength, color.b * strength, brightest);
      }
    }
  }
  return output;
}
