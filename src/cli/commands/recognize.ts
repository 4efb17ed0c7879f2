import { recognizeStep } from '../../api/cad.js';
import { RECOGNIZE_OPTIONS } from '../../api/options/geometry.js';
import { formatRecognition, recognitionCsv } from '../../report/text-recognize.js';
import { defineCommand } from '../command.js';
import { aboutFile, EXIT, fileLabel } from '../failure.js';
import { csv, flagsOf, json } from '../flags.js';
import { withInput } from '../input.js';
import { print, printJson, printWarnings } from '../terminal.js';

export const command = defineCommand({
  operands: 'FILE',
  description:
    "Lengths are in the file's unit. Each part of an assembly is given in its own frame.",
  examples: [
    'zonefit recognize bracket.step',
    'zonefit recognize bracket.step --tolerance 0.01 --csv',
  ],
  flags: { ...flagsOf(RECOGNIZE_OPTIONS), json, csv },
  async run([file], { tolerance, json, csv }, control) {
    const result = await aboutFile(file, () =>
      withInput(file, (input) => recognizeStep(input, { tolerance, ...control })),
    );
    if (json) printJson(result);
    else print(csv ? recognitionCsv(file, result) : formatRecognition(fileLabel(file), result));
    printWarnings(result.warnings, file);
    return EXIT.done;
  },
});
