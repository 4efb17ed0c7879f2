import type { Cylinder } from '../base/result.js';
import { RADIUS, SHIFT_X, SHIFT_Y, surfaceAbout, TILT_X, TILT_Y } from '../math/surface.js';
import { add } from '../math/vector.js';
import { cylinderAbout, searchAxes } from './guess.js';
import type { ShapeModel } from './model.js';
import { confineAxis } from './proof/axis.js';
import { confineCenter, roundRemainder } from './proof/round.js';

export const cylinder: ShapeModel<Cylinder> = {
  type: 'cylinder',
  parameters: [SHIFT_X, SHIFT_Y, TILT_X, TILT_Y, RADIUS],
  span: 3,
  guess: (subsample) => searchAxes(subsample, cylinderAbout),
  closedForm: false,
  hyperboloid: true,
  enclosed: false,
  placed: 'mid-length',
  // In the frame of its own axis, the zone hyperboloid is the cylinder x² + y² = R².
  localQuadric: ({ radius }, unit) => [1, 1, 0, 0, 0, 0, 0, 0, 0, -((radius / unit) ** 2)],
  proof: {
    confine: (evidence) => (evidence.tilts ? confineAxis(evidence) : confineCenter(evidence, 2)),
    remainder: roundRemainder,
  },
  toShape: ({ anchor, center, frame, radius }, length) => ({
    type: 'cylinder',
    point: add(anchor, center),
    axis: frame[2],
    radius,
    length,
  }),
  toSurface: ({ point, axis, radius }) => surfaceAbout('axial', point, axis, radius),
};
