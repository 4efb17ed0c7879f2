/**
 * The small convex program of one Newton step, by a primal active-set method:
 *
 *     minimise ½xᵀHx + Σ levels    subject to    valueᵢ + gradientᵢ·x ≤ the level of row i
 */
import { inner, solve, zeroMatrix, zeros, type Matrix } from '../../math/matrix.js';

export interface LevelRow {
  /** 0, or 1 for a second wall. Each has a row. */
  level: number;
  value: number;
  gradient: number[];
}

/** A few dozen rows never need this many changes, unless rounding makes them cycle. */
const MAX_CHANGES = 50;
/** A row that closes in more slowly than this moves with the active ones. */
const LEAST_APPROACH = 1e-13;

/** The step and each row's weight; null if no optimum is reached. */
export function solveQuadratic(
  hessian: Matrix,
  rows: LevelRow[],
): { x: number[]; weights: number[] } | null {
  const size = hessian.length;
  const levels = zeros(1 + Math.max(...rows.map(({ level }) => level)));
  // The unknowns are x, then the levels. A row's slack is −value − normal·unknowns.
  const normals = rows.map((row) => [...row.gradient, ...levels.with(row.level, -1)]);
  const highest = (level: number): number =>
    Math.max(...rows.map((row) => (row.level === level ? row.value : -Infinity)));
  let point = [...zeros(size), ...levels.map((_, level) => highest(level))];
  const active = levels.map((_, level) =>
    rows.findIndex((row) => row.level === level && row.value === point[size + level]),
  );

  for (let change = 0; change < MAX_CHANGES; change++) {
    const system = zeroMatrix(point.length + active.length);
    hessian.forEach((row, i) => row.forEach((entry, j) => (system[i][j] = entry)));
    active.forEach((row, a) =>
      normals[row].forEach(
        (entry, k) => (system[k][point.length + a] = system[point.length + a][k] = entry),
      ),
    );
    const right = [...zeros(size), ...levels.map(() => -1), ...active.map((i) => -rows[i].value)];
    const solution = solve(system, right);
    if (!solution) return null;

    const move = point.map((value, k) => solution[k] - value);
    let [share, blocking] = [1, -1];
    normals.forEach((normal, i) => {
      const approach = inner(normal, move);
      if (active.includes(i) || approach <= LEAST_APPROACH) return;
      const room = Math.max(0, -rows[i].value - inner(normal, point)) / approach;
      if (room < share) [share, blocking] = [room, i];
    });
    point = point.map((value, k) => value + share * move[k]);
    if (blocking >= 0) {
      active.push(blocking);
      continue;
    }

    // A contact that would have to pull is no contact.
    const weights = solution.slice(point.length);
    const least = Math.min(...weights);
    if (least >= 0) {
      return {
        x: point.slice(0, size),
        weights: rows.map((_, i) => weights[active.indexOf(i)] ?? 0),
      };
    }
    active.splice(weights.indexOf(least), 1);
  }
  return null;
}
