/** Exact arithmetic on numbers n·2^e, which hold every double, and on polynomials of them. */
export type Exact = [n: bigint, e: number];

export function exact(value: number): Exact {
  if (!Number.isFinite(value)) throw new Error(`${value} is no number`);
  let e = 0;
  for (; !Number.isInteger(value); e -= 8) value *= 256;
  return [BigInt(value), e];
}

export const ZERO = exact(0);
export const neg = ([n, e]: Exact): Exact => [-n, e];
export const mul = (a: Exact, b: Exact): Exact => [a[0] * b[0], a[1] + b[1]];
export const add = (a: Exact, b: Exact): Exact =>
  a[1] < b[1] ? add(b, a) : [(a[0] << BigInt(a[1] - b[1])) + b[0], b[1]];
export const sub = (a: Exact, b: Exact): Exact => add(a, neg(b));
export const less = (a: Exact, b: Exact) => sub(a, b)[0] < 0n;
export const abs = (a: Exact) => (a[0] < 0n ? neg(a) : a);

/** A little over a/b, for a ≥ 0 and b > 0. */
export function quotientAbove(a: Exact, b: Exact): Exact {
  if (a[0] === 0n) return ZERO;
  const shift = 128 + 4 * b[0].toString(16).length;
  return [(a[0] << BigInt(shift)) / b[0] + 1n, a[1] - b[1] - shift];
}

/** From each monomial, written as its sorted letters, to its coefficient. */
export type Poly = Map<string, Exact>;

function collect(poly: Poly, letters: string, value: Exact) {
  poly.set(letters, poly.has(letters) ? add(poly.get(letters), value) : value);
}

/** A number, a letter or a polynomial. */
const polyOf = (item): Poly =>
  item instanceof Map
    ? item
    : new Map([typeof item === 'string' ? [item, exact(1)] : ['', exact(item)]]);

export function sum(...items): Poly {
  const result: Poly = new Map();
  for (const item of items) for (const term of polyOf(item)) collect(result, ...term);
  return result;
}

export function product(...items): Poly {
  return items.map(polyOf).reduce((first, second) => {
    const result: Poly = new Map();
    for (const [a, x] of first)
      for (const [b, y] of second) collect(result, [...a, ...b].sort().join(''), mul(x, y));
    return result;
  });
}

/** The same polynomial, in each variable's offset from its centre. */
export function about(poly: Poly, centre: Record<string, Exact>): Poly {
  const result: Poly = new Map();
  const expand = (done: string, rest: string, value: Exact) => {
    if (value[0] === 0n) return;
    if (!rest) return collect(result, done, value);
    expand(done + rest[0], rest.slice(1), value);
    expand(done, rest.slice(1), mul(value, centre[rest[0]]));
  };
  for (const [letters, value] of poly) expand('', letters, value);
  return result;
}
