/** The doubts about a plot as a whole. */
import type { Warning } from '../../base/result.js';
import { nonFiniteMessage } from '../../fit/warnings.js';
import { median, quantile, rangeOf } from '../../math/statistics.js';
import type { Column } from './columns.js';
import type { Stems } from './types.js';

/** Few forests have a usual stem this thick, or are this tall, but most do when measured in feet. */
const GIANT = { dbh: 0.6, height: 55 };

export function plotWarnings(result: Stems, columns: Column[]): Warning[] {
  const { stems, groundFrom, breastHeight } = result;
  const heights = columns.map(({ lowest, top }) => top - lowest[2]);
  const diameters = stems.flatMap(({ dbh }) => dbh ?? []);
  const doubts: Record<string, string | false> = {
    'non-finite-points': nonFiniteMessage(result.dropped),
    'no-stems':
      stems.length === 0 && `no upright stem was found; ${causeOfNone(columns, breastHeight)}`,
    'no-ground':
      stems.length > 0 &&
      groundFrom === 'stems' &&
      'no ground was found, so heights are from the lower end of each stem; ' +
        'if z is the height above the ground, use normalized',
    'doubtful-unit':
      (median(diameters) > GIANT.dbh || quantile(heights, 0.99) > GIANT.height) &&
      'the trees are giants if the points are in metres; if they are in feet or a smaller unit, scale them to metres',
  };
  return Object.entries(doubts).flatMap(([code, message]) => (message ? [{ code, message }] : []));
}

function causeOfNone(columns: Column[], breastHeight: number): string {
  const [low, high] = rangeOf(columns.flatMap(({ lowest, top }) => [lowest[2], top]));
  if (high - low < breastHeight) {
    return (
      `the points span only ${Number((high - low).toPrecision(2))} in z; check that they are in ` +
      'metres, and give a slice of one stem to fit with shape circle and robust'
    );
  }
  return 'check that z is up, that lengths are in metres, and that the scan was taken from below the crowns';
}
