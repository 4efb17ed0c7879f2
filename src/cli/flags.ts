/** Flags from the library's option records, and those that only the command has. */
import type { Checked, Option, OptionTable } from '../api/options/option.js';
import {
  boxFlag,
  choiceFlag,
  listFlag,
  numberFlag,
  numbersFlag,
  outputFlag,
  switchFlag,
  textFlag,
  type Flag,
} from './flag-types.js';

type FlagsOf<Table> = { [Name in keyof Table]-?: Flag<Checked<Table>[Name]> };

function flagOf({ type, value = '', help = '', choices = [], needs }: Option): Flag | undefined {
  if (needs) help = `With --${needs[0]}: ${help[0].toLowerCase()}${help.slice(1)}`;
  switch (type) {
    case 'switch':
      return switchFlag(help);
    case 'number':
      return numberFlag(value, help);
    case 'numbers':
      return numbersFlag(value, help);
    case 'vector':
      return numbersFlag('x,y,z', help, [3]);
    case 'box':
      return boxFlag(help);
    case 'choice':
      return choiceFlag(value, choices, help);
    case 'choices':
      return listFlag(choiceFlag(value, choices, help));
    case 'text':
      return textFlag(value, help);
    case undefined:
      return undefined;
  }
}

/** The flag of each option that can be typed. */
export function flagsOf<Table extends OptionTable>(table: Table): FlagsOf<Table> {
  const entries = Object.entries(table).map(([name, option]) => [name, flagOf(option)]);
  return Object.fromEntries(entries.filter(([, flag]) => flag)) as FlagsOf<Table>;
}

export const json = switchFlag('Print JSON, one line a result, with every digit.');
export const csv = switchFlag('Print one CSV table, with every digit.');

/** The files that a command can write beside what it prints. */
export const OUTPUT_FLAGS = {
  report: outputFlag(['.html', '.htm'], 'Write a self-contained report with plots.'),
  deviations: outputFlag(['.ply', '.csv'], 'Write each point with its deviation.'),
  export: outputFlag(['.obj', '.dxf', '.step', '.stp'], 'Write the fitted geometry for CAD.'),
};
