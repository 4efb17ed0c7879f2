/** A circle is a cylinder whose axis is held: the normal of the points' plane, or a given one. */
import type { Circle } from '../base/result.js';
import { RADIUS, SHIFT_X, SHIFT_Y, surfaceAbout } from '../math/surface.js';
import { add } from '../math/vector.js';
import { revolvedQuadric } from '../quadric/implicit.js';
import { cylinder } from './cylinder.js';
import { cylinderAbout } from './guess.js';
import { EVERY_METHOD, type ShapeModel } from './model.js';

export const circle: ShapeModel<Circle> = {
  type: 'circle',
  form: 'roundness',
  fields: ['center', 'normal', 'radius'],
  methods: EVERY_METHOD,
  holds: ['radius', 'axis'],
  parameters: [SHIFT_X, SHIFT_Y, RADIUS],
  span: 2,
  guess: (subsample) => [cylinderAbout(subsample, subsample.axis ?? subsample.moments.axes[0])],
  hyperboloid: true,
  placed: 'centroid',
  map: { layout: 'ring', labels: ['Angle', 'Height'] },
  quadric: revolvedQuadric,
  proof: cylinder.proof,
  toShape: ({ anchor, center, frame, radius }) => ({
    type: 'circle',
    center: add(anchor, center),
    normal: frame[2],
    radius,
  }),
  toSurface: ({ center, normal, radius }) => surfaceAbout('axial', center, normal, radius),
};
