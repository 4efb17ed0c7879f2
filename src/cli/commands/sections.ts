import { SECTIONS_OPTIONS, sectionsSettings } from '../../api/options/fit.js';
import { inspectSections } from '../../api/sections.js';
import { sectionsCsv } from '../../report/csv-results.js';
import { formatSections } from '../../report/text-sections.js';
import { defineCommand } from '../command.js';
import { EXIT, fileLabel } from '../failure.js';
import { flagsOf } from '../flags.js';
import { FILE_FLAGS, inspectFile, requestOf } from '../inspect-file.js';
import { prepareOutputs } from '../outputs.js';
import { print, printJson, printWarnings } from '../terminal.js';

export const command = defineCommand({
  operands: 'FILE',
  description: `A station is a distance along the axis from the first end of the points. Without
    --count, --step or --stations, the rings of the data are used where it has them.`,
  examples: ['zonefit sections bore.csv', 'zonefit sections tree.laz --robust --stations 1.3'],
  flags: { ...flagsOf(SECTIONS_OPTIONS), ...FILE_FLAGS },
  async run([file], flags, control) {
    const { json, csv } = flags;
    const request = requestOf(flags);
    sectionsSettings(request.options);
    await prepareOutputs([file], [request.outputs]);
    const result = await inspectFile(file, 'sections', inspectSections, request, control);

    if (json) printJson(result);
    else print(csv ? sectionsCsv(file, result) : formatSections(fileLabel(file), result));
    printWarnings([...result.fit.warnings, ...result.warnings], file);
    return EXIT.done;
  },
});
