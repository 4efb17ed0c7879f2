/** A line is a cylinder of radius zero, and its zone the thinnest cylinder around it. */
import type { Line } from '../base/result.js';
import { SHIFT_X, SHIFT_Y, surfaceAbout, TILT_X, TILT_Y } from '../math/surface.js';
import { add } from '../math/vector.js';
import { revolvedQuadric } from '../quadric/implicit.js';
import { TWO_SIDED, type ShapeModel } from './model.js';
import { lineProof } from './proof/shells.js';

export const line: ShapeModel<Line> = {
  type: 'line',
  form: 'straightness',
  fields: ['point', 'axis'],
  methods: TWO_SIDED,
  holds: ['axis'],
  parameters: [SHIFT_X, SHIFT_Y, TILT_X, TILT_Y],
  span: 1,
  guess: ({ moments, axis }) => [
    { ...surfaceAbout('axial', moments.anchor, axis ?? moments.axes[2]), center: moments.mean },
  ],
  closedForm: true,
  enclosed: true,
  placed: 'mid-length',
  map: { layout: 'end', labels: ['u', 'v'] },
  quadric: revolvedQuadric,
  proof: lineProof,
  toShape: ({ anchor, center, frame }) => ({
    type: 'line',
    point: add(anchor, center),
    axis: frame[2],
  }),
  toSurface: ({ point, axis }) => surfaceAbout('axial', point, axis),
};
