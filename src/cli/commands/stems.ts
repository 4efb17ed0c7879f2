import { STEMS_OPTIONS, stemsSettings } from '../../api/options/stems.js';
import { inspectStems } from '../../api/stems.js';
import { formatStems, stemsCsv, stemWarnings } from '../../report/text-stems.js';
import { defineCommand } from '../command.js';
import { EXIT, fileLabel } from '../failure.js';
import { flagsOf } from '../flags.js';
import { FILE_FLAGS, inspectFile, requestOf } from '../inspect-file.js';
import { prepareOutputs } from '../outputs.js';
import { print, printJson, printWarnings } from '../terminal.js';

export const command = defineCommand({
  operands: 'FILE',
  description: `It needs no settings, and takes z as up and lengths as metres. --deviations labels
    each point with its stem.`,
  examples: ['zonefit stems plot.laz', 'zonefit stems plot.laz --csv --report plot.html'],
  flags: { ...flagsOf(STEMS_OPTIONS), ...FILE_FLAGS },
  async run([file], flags, control) {
    const { json, csv } = flags;
    const request = requestOf(flags);
    stemsSettings(request.options);
    await prepareOutputs([file], [request.outputs]);
    const result = await inspectFile(file, 'stems', inspectStems, request, control);

    if (json) printJson(result);
    else print(csv ? stemsCsv(file, result) : formatStems(fileLabel(file), result));
    printWarnings(stemWarnings(result), file);
    return EXIT.done;
  },
});
