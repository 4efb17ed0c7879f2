import { modulo } from './geometry/parametric.js';

/** A stretch of a circle, from `start` upwards. */
export interface Stretch {
  start: number;
  length: number;
}

/** Pieces of a boundary meet to about this share of a period; a narrower opening is no opening. */
const CRACK = 1e-5;

/** The step from one value to another, the short way round. */
export function shortStep(from: number, to: number, period: number): number {
  return modulo(to - from + period / 2, period) - period / 2;
}

/** The stretches of a circle that no step, taken the short way round, passes over; widest first. */
export function openingsOf(steps: [number, number][], period: number): Stretch[] {
  const covered = steps
    .map(([from, to]): Stretch => {
      const step = shortStep(from, to, period);
      return { start: modulo(step < 0 ? to : from, period), length: Math.abs(step) };
    })
    .sort((a, b) => a.start - b.start);
  let reached =
    covered.reduce((end, { start, length }) => Math.max(end, start + length), 0) - period;
  const openings: Stretch[] = [];
  for (const { start, length } of covered) {
    if (start - reached > CRACK * period)
      openings.push({ start: reached, length: start - reached });
    reached = Math.max(reached, start + length);
  }
  return openings.sort((a, b) => b.length - a.length);
}
