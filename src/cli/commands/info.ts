import { cloudInfo } from '../../api/io.js';
import { FILE_OPTIONS, INFO_OPTIONS } from '../../api/options/reading.js';
import { formatInfo, infoCsv } from '../../report/text-info.js';
import { defineCommand } from '../command.js';
import { EXIT, fileLabel } from '../failure.js';
import { csv, flagsOf, json } from '../flags.js';
import { withCloud } from '../read-file.js';
import { print, printJson, printWarnings } from '../terminal.js';

export const command = defineCommand({
  operands: 'FILE',
  examples: [
    'zonefit info scan.laz --class 2',
    'zonefit info survey.csv --columns Easting,Northing,Height',
  ],
  flags: { ...flagsOf({ ...FILE_OPTIONS, ...INFO_OPTIONS }), json, csv },
  async run([file], { crop, json, csv, ...reading }, control) {
    const info = await withCloud(file, { ...reading, ...control }, (cloud) =>
      cloudInfo(cloud, { crop, ...control }),
    );
    if (json) printJson(info);
    else print(csv ? infoCsv(file, info) : formatInfo(fileLabel(file), info));
    printWarnings(info.warnings, file);
    return EXIT.done;
  },
});
