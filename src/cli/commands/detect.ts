import { detectionCsv, detectionWarnings, formatDetection } from '../../report/text-detect.js';
import { detectLabelled } from '../../scene/detect.js';
import { detectSettings, FEATURE_TYPES } from '../../scene/settings.js';
import { defineCommand } from '../command.js';
import { EXIT, fileLabel } from '../failure.js';
import { choiceFlag, listFlag, numberFlag, switchFlag, vectorFlag } from '../flag-types.js';
import { columns, crop, csv, deviations, json, report, seed, threads } from '../flags.js';
import { method } from '../inspection-flags.js';
import { prepareOutputs, writeOutputs } from '../outputs.js';
import { withCloud } from '../read-file.js';
import { print, printJson, printWarnings } from '../terminal.js';

export const command = defineCommand({
  operands: 'FILE',
  description: 'It needs no settings. --deviations labels each point with its feature.',
  examples: [
    'zonefit detect plant.laz',
    'zonefit detect plot.laz --shape cylinder --axis 0,0,1 --axis-angle 15',
  ],
  flags: {
    shape: listFlag(choiceFlag('NAME', FEATURE_TYPES, 'Any of cylinder, cone, sphere and plane.')),
    method: { ...method, help: 'least-squares (default), zone, circumscribed or inscribed.' },
    threshold: numberFlag('D', "How far a feature's points may lie from it."),
    radius: numberFlag('R', 'Report features of about this radius, with it held.'),
    minRadius: numberFlag('R', 'The smallest radius to report.'),
    maxRadius: numberFlag('R', 'The largest radius to report.'),
    axis: vectorFlag('Report axes and normals near this direction, with it held.'),
    axisAngle: numberFlag('DEG', 'Let them lie this far from --axis, and do not hold it.'),
    minPoints: numberFlag('N', 'The fewest points of a feature.'),
    minLength: numberFlag('L', 'The least length of a feature.'),
    indices: switchFlag("With --json: list the rows of each feature's points."),
    ...{ seed, columns, crop, threads, json, csv, report, deviations },
  },
  async run([file], { json, csv, report, deviations, columns, ...options }, control) {
    detectSettings(options);
    await prepareOutputs([file], [{ report, deviations }]);
    const result = await withCloud(file, { columns, ...control }, async (cloud, input) => {
      const detection = await detectLabelled(cloud, { ...options, ...control });
      const subject = { kind: 'detect', ...detection } as const;
      await writeOutputs({ report, deviations }, { file, input, cloud }, subject, control);
      return detection.result;
    });

    if (json) printJson(result);
    else print(csv ? detectionCsv(file, result) : formatDetection(fileLabel(file), result));
    printWarnings(detectionWarnings(result), file);
    return EXIT.done;
  },
});
