/** Polynomials in a few variables, none raised beyond its cube. Like terms are left apart. */

/** A monomial is a number with two bits for each variable's exponent, so a product is a sum. */
export type Term = [coefficient: number, monomial: number];
export type Polynomial = Term[];

export function monomialOf(variable: number): number {
  return 1 << (2 * variable);
}

export function exponentIn(monomial: number, variable: number): number {
  return (monomial >> (2 * variable)) & 3;
}

export function variable(index: number): Polynomial {
  return [[1, monomialOf(index)]];
}

export function plus(...parts: Polynomial[]): Polynomial {
  return ([] as Polynomial).concat(...parts);
}

export function scaled(factor: number, polynomial: Polynomial): Polynomial {
  return polynomial.map((term) => [factor * term[0], term[1]]);
}

export function minus(first: Polynomial, second: Polynomial): Polynomial {
  return first.concat(scaled(-1, second));
}

export function times(first: Polynomial, second: Polynomial): Polynomial {
  const product: Polynomial = [];
  for (const a of first) for (const b of second) product.push([a[0] * b[0], a[1] + b[1]]);
  return product;
}

export function sumOfSquares(parts: Polynomial[]): Polynomial {
  return plus(...parts.map((part) => times(part, part)));
}

/** Σ factorsₖ·partsₖ */
export function combination(factors: number[], parts: Polynomial[]): Polynomial {
  return plus(...parts.map((part, k) => scaled(factors[k], part)));
}
