import { inspectCompare } from '../../api/compare.js';
import { COMPARE_OPTIONS, compareSettings } from '../../api/options/fit.js';
import { comparisonCsv } from '../../report/csv-results.js';
import { comparisonWarnings, formatComparison } from '../../report/text-compare.js';
import { defineCommand } from '../command.js';
import { EXIT, fileLabel } from '../failure.js';
import { flagsOf } from '../flags.js';
import { FILE_FLAGS, inspectFile, requestOf } from '../inspect-file.js';
import { prepareOutputs } from '../outputs.js';
import { print, printJson, printWarnings } from '../terminal.js';

export const command = defineCommand({
  operands: 'FILE',
  description: 'The exit status and the deviations are those of the minimum zone.',
  examples: ['zonefit compare shaft.ply', 'zonefit compare ring.csv --shape circle --json'],
  flags: { ...flagsOf(COMPARE_OPTIONS), ...FILE_FLAGS },
  async run([file], flags, control) {
    const { json, csv } = flags;
    const request = requestOf(flags);
    compareSettings(request.options);
    await prepareOutputs([file], [request.outputs]);
    const result = await inspectFile(file, 'compare', inspectCompare, request, control);

    if (json) printJson(result);
    else print(csv ? comparisonCsv(file, result) : formatComparison(fileLabel(file), result));
    printWarnings(comparisonWarnings(result), file);
    return (result.fits[0].verdict ?? 'pass') === 'pass' ? EXIT.done : EXIT.notPassed;
  },
});
