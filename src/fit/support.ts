import type { Method, ShapeType } from '../base/result.js';

export interface Support {
  methods: readonly Method[];
  /** Whether the radius, and the axis or normal, can be held. */
  radius: boolean;
  axis: boolean;
}

const TWO_SIDED: readonly Method[] = ['zone', 'least-squares'];
const ALL: readonly Method[] = [...TWO_SIDED, 'circumscribed', 'inscribed'];

/** What means something for each shape. */
export const SUPPORT: Record<ShapeType, Support> = {
  cylinder: { methods: ALL, radius: true, axis: true },
  cone: { methods: TWO_SIDED, radius: false, axis: true },
  sphere: { methods: ALL, radius: true, axis: false },
  circle: { methods: ALL, radius: true, axis: true },
  plane: { methods: TWO_SIDED, radius: false, axis: true },
  line: { methods: TWO_SIDED, radius: false, axis: true },
};
