/** First guesses of a general quadric, for points about their centroid and of size 1. */
import { affineColumns, regression, triangularFactor } from '../../math/factor.js';
import { QUADRIC_TERMS, taubinFit } from '../../math/taubin.js';
import { intoFrame, type Frame, type Vec3 } from '../../math/vector.js';
import { outOfFrameForm } from './family.js';

export function taubinQuadric(points: Vec3[]): number[] {
  const { weights, constant } = taubinFit(points, QUADRIC_TERMS);
  return [...weights.slice(3), ...weights.slice(0, 3), constant];
}

/** The height along the frame's last direction as a quadratic of the other two coordinates. */
export function heightField(points: Vec3[], frame: Frame): { coefficients: number[]; rms: number } {
  const local = points.map((point) => intoFrame(frame, point));
  const [ones, xs, ys, zs] = affineColumns(local);
  const products = [xs.map((x) => x * x), ys.map((y) => y * y), xs.map((x, i) => x * ys[i])];
  const factor = triangularFactor([ones, xs, ys, ...products, zs]);
  const [constant, x, y, xx, yy, xy] = regression(factor, 6, 6);
  const form = [xx, yy, 0, xy, 0, 0, x, y, -1, constant];
  return { coefficients: outOfFrameForm(form, frame), rms: factor[6][6] };
}
