import { inspectDetect } from '../../api/detect.js';
import { DETECT_OPTIONS, detectSettings } from '../../api/options/search.js';
import { detectionCsv, detectionWarnings, formatDetection } from '../../report/text-detect.js';
import { defineCommand } from '../command.js';
import { EXIT, fileLabel } from '../failure.js';
import { flagsOf } from '../flags.js';
import { FILE_FLAGS, inspectFile, requestOf } from '../inspect-file.js';
import { prepareOutputs } from '../outputs.js';
import { print, printJson, printWarnings } from '../terminal.js';

export const command = defineCommand({
  operands: 'FILE',
  description: 'It needs no settings. --deviations labels each point with its feature.',
  examples: [
    'zonefit detect plant.laz',
    'zonefit detect plot.laz --shape cylinder --axis 0,0,1 --axis-angle 15',
  ],
  flags: { ...flagsOf(DETECT_OPTIONS), ...FILE_FLAGS },
  async run([file], flags, control) {
    const { json, csv } = flags;
    const request = requestOf(flags);
    detectSettings(request.options);
    await prepareOutputs([file], [request.outputs]);
    const result = await inspectFile(file, 'detect', inspectDetect, request, control);

    if (json) printJson(result);
    else print(csv ? detectionCsv(file, result) : formatDetection(fileLabel(file), result));
    printWarnings(detectionWarnings(result), file);
    return EXIT.done;
  },
});
