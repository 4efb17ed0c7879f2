/**
 * A torus is a tube about a circle, its centre line. Where the major radius is the smaller, the
 * surface is the outside of that tube.
 */
import type { Torus } from '../base/result.js';
import {
  MAJOR_RADIUS,
  RADIUS,
  SHIFT_X,
  SHIFT_Y,
  SHIFT_Z,
  surfaceAbout,
  TILT_X,
  TILT_Y,
} from '../math/surface.js';
import { add } from '../math/vector.js';
import { TWO_SIDED, type ShapeModel } from './model.js';
import { guessTorus } from './torus-guess.js';

/** In sizes of the points: a circle this wide turns by a few degrees among them. */
const STRAIGHT_RADIUS = 50;
/** Of the tube's radius: with so small a centre line, the surface is within 1% of a sphere. */
const SPHERICAL_SHARE = 0.02;

export const torus: ShapeModel<Torus> = {
  type: 'torus',
  form: 'profile',
  fields: ['center', 'axis', 'majorRadius', 'radius'],
  methods: TWO_SIDED,
  holds: ['radius', 'axis'],
  parameters: [SHIFT_X, SHIFT_Y, SHIFT_Z, TILT_X, TILT_Y, MAJOR_RADIUS, RADIUS],
  span: 3,
  guess: guessTorus,
  placed: 'center',
  // A straight pipe is the waist of a vast tube too, but its own radius is the one to report.
  allows: ({ radius }, size) => radius < STRAIGHT_RADIUS * size,
  limits: [
    {
      shape: 'cone',
      code: 'nearly-straight',
      message:
        'the points are nearly straight, so the centre, axis and major radius mean little; use shape cylinder or cone',
      isNear: ({ majorRadius }, size) => majorRadius > STRAIGHT_RADIUS * size,
    },
    {
      shape: 'sphere',
      code: 'nearly-spherical',
      message:
        'the points are nearly a sphere, so the axis and major radius mean little; use shape sphere',
      isNear: ({ majorRadius, radius }) => majorRadius < SPHERICAL_SHARE * radius,
    },
  ],
  map: { layout: 'angles', labels: ['Angle about the axis', 'Angle round the tube'] },
  toShape: ({ anchor, center, frame, majorRadius, radius }) => ({
    type: 'torus',
    center: add(anchor, center),
    axis: frame[2],
    majorRadius,
    radius,
  }),
  toSurface: ({ center, axis, majorRadius, radius }) => ({
    ...surfaceAbout('toroidal', center, axis, radius),
    majorRadius,
  }),
};
