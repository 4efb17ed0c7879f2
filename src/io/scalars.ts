/** The binary number types that formats store coordinates in. */
export type Scalar = `${'int' | 'uint'}${8 | 16 | 32 | 64}` | `float${16 | 32 | 64}`;

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

export const SCALARS: Record<Scalar, { bytes: number; get: Getter }> = {
  int8: { bytes: 1, get: (view, at) => view.getInt8(at) },
  uint8: { bytes: 1, get: (view, at) => view.getUint8(at) },
  int16: { bytes: 2, get: (view, at, little) => view.getInt16(at, little) },
  uint16: { bytes: 2, get: (view, at, little) => view.getUint16(at, little) },
  int32: { bytes: 4, get: (view, at, little) => view.getInt32(at, little) },
  uint32: { bytes: 4, get: (view, at, little) => view.getUint32(at, little) },
  int64: { bytes: 8, get: (view, at, little) => Number(view.getBigInt64(at, little)) },
  uint64: { bytes: 8, get: (view, at, little) => Number(view.getBigUint64(at, little)) },
  float16: { bytes: 2, get: (view, at, little) => fromHalf(view.getUint16(at, little)) },
  float32: { bytes: 4, get: (view, at, little) => view.getFloat32(at, little) },
  float64: { bytes: 8, get: (view, at, little) => view.getFloat64(at, little) },
};

/** IEEE 754's binary16: a sign, five bits of exponent and ten of fraction. */
function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

export function isScalar(name: string): name is Scalar {
  return Object.hasOwn(SCALARS, name);
}

/** Where a number lies in a record. Its value is the stored number times `scale`, plus `shift`. */
export interface Field {
  type: Scalar;
  offset: number;
  scale?: number;
  shift?: number;
  /** The bits of a `uint8` that count, where it shares its byte. */
  mask?: number;
}

/** Decodes one field of `count` records into places of `out` that are `step` apart. */
export function decodeField(
  view: DataView,
  { stride, littleEndian }: { stride: number; littleEndian: boolean },
  { type, offset, scale = 1, shift = 0, mask = 255 }: Field,
  count: number,
  out: Float64Array,
  step: number = 3,
): void {
  const end = step * count;
  // The common types each get a loop with no call in it.
  if (type === 'float64') {
    for (let i = 0, at = offset; i < end; i += step, at += stride) {
      out[i] = view.getFloat64(at, littleEndian);
    }
  } else if (type === 'float32') {
    for (let i = 0, at = offset; i < end; i += step, at += stride) {
      out[i] = view.getFloat32(at, littleEndian);
    }
  } else if (type === 'int32') {
    for (let i = 0, at = offset; i < end; i += step, at += stride) {
      out[i] = view.getInt32(at, littleEndian) * scale + shift;
    }
  } else if (type === 'uint8') {
    for (let i = 0, at = offset; i < end; i += step, at += stride)
      out[i] = view.getUint8(at) & mask;
  } else {
    const { get } = SCALARS[type];
    for (let i = 0, at = offset; i < end; i += step, at += stride) {
      out[i] = get(view, at, littleEndian);
    }
  }
}
