import type { Plane } from '../base/result.js';
import { SHIFT_Z, surfaceAbout, TILT_X, TILT_Y } from '../math/surface.js';
import { add, normalize } from '../math/vector.js';
import { TWO_SIDED, type ShapeModel } from './model.js';
import { planeProof } from './proof/shells.js';

export const plane: ShapeModel<Plane> = {
  type: 'plane',
  form: 'flatness',
  fields: ['point', 'normal'],
  methods: TWO_SIDED,
  holds: ['axis'],
  parameters: [TILT_X, TILT_Y, SHIFT_Z],
  span: 2,
  guess: ({ moments, axis }) => [
    { ...surfaceAbout('flat', moments.anchor, axis ?? moments.axes[0]), center: moments.mean },
  ],
  closedForm: true,
  placed: 'foot',
  map: { layout: 'face', labels: ['u', 'v'] },
  quadric: ({ frame }) => [0, 0, 0, 0, 0, 0, ...normalize(frame[2]), 0],
  proof: planeProof,
  toShape: ({ anchor, center, frame }) => ({
    type: 'plane',
    point: add(anchor, center),
    normal: frame[2],
  }),
  toSurface: ({ point, normal }) => surfaceAbout('flat', point, normal),
};
