import { distanceToLine, distanceToPoint, type QueryLine } from '../../api/quadric.js';
import { csvTable } from '../../report/csv.js';
import { formatDistance } from '../../report/text-quadric.js';
import { defineCommand } from '../command.js';
import { EQUATION_FLAGS, equationOf } from '../equation.js';
import { EXIT, usageError } from '../failure.js';
import { numbersFlag, parseNumbers, type Flag } from '../flag-types.js';
import { csv, json } from '../flags.js';
import { print, printJson, printWarnings } from '../terminal.js';

const LINE_FORM = 'px,py[,pz]:dx,dy[,dz]';

const line: Flag<QueryLine> = {
  value: LINE_FORM,
  help: 'A line, by a point and a direction.',
  parse(text, name) {
    const parts = text.split(':');
    if (parts.length !== 2) throw usageError(`${name} got "${text}"; write it as ${LINE_FORM}`);
    const [point, direction] = parts.map((part) => parseNumbers(part, name, LINE_FORM, [2, 3]));
    return { point, direction };
  },
};

export const command = defineCommand({
  operands: 'EQUATION',
  description: 'Two coordinates mean a conic, and three a quadric.',
  examples: [
    'zonefit distance "x^2/9 + y^2/4 + z^2 = 1" --point 0.3,0.2,0.1',
    'zonefit distance "y = x^2" --line 0,-2:1,1',
  ],
  flags: { point: numbersFlag('x,y[,z]', 'A point.', [2, 3]), line, ...EQUATION_FLAGS, json, csv },
  run(words, { point, line, coefficients, epsilon, json, csv }) {
    const equation = equationOf(words, coefficients);
    const result = line
      ? !point && distanceToLine(equation, line, { epsilon })
      : point && distanceToPoint(equation, point, { epsilon });
    if (!result) throw usageError('distance needs either --point or --line; give one');

    const rows = [
      ...result.feet.map((foot, k) => ({
        type: 'point',
        distance: result.footDistances[k],
        point: foot,
      })),
      ...result.families,
    ]
      .sort((a, b) => a.distance - b.distance)
      .map(({ type, distance, point: [x, y, z] }) => [distance, x, y, z, type]);
    if (json) printJson(result);
    else print(csv ? csvTable(['distance', 'x', 'y', 'z', 'feet'], rows) : formatDistance(result));
    printWarnings(result.warnings);
    return EXIT.done;
  },
});
