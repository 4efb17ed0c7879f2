import { classifyQuadric } from '../../api/quadric.js';
import { csvTable, SHAPE_HEADINGS, shapeCells } from '../../report/csv.js';
import { formatClassification } from '../../report/text-quadric.js';
import { defineCommand } from '../command.js';
import { EQUATION_FLAGS, equationOf } from '../equation.js';
import { EXIT } from '../failure.js';
import { csv, json } from '../flags.js';
import { print, printJson, printWarnings } from '../terminal.js';

export const command = defineCommand({
  operands: 'EQUATION',
  description: 'Without --epsilon, the numbers are taken to be as precise as their digits show.',
  examples: [
    'zonefit quadric "13x^2 + 10y^2 + 5z^2 - 4xy - 6xz - 12yz = 56"',
    'zonefit quadric --coefficients=1,1,-1,0,0,0,0,0,0,0',
  ],
  flags: { ...EQUATION_FLAGS, json, csv },
  run(words, { coefficients, epsilon, json, csv }) {
    const result = classifyQuadric(equationOf(words, coefficients), { epsilon });
    const cells = [result.kind, ...shapeCells(result.shape ?? { ...result, type: 'quadric' })];
    if (json) printJson(result);
    else print(csv ? csvTable(['kind', ...SHAPE_HEADINGS], [cells]) : formatClassification(result));
    printWarnings(result.warnings);
    return EXIT.done;
  },
});
