/** What a built package offers, as lists of names. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

const run = (line: string) =>
  execFileSync(process.execPath, [manifest.bin.zonefit, ...line.split(' ')], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });

export const valuesOf = async (entry: string) =>
  Object.keys(await import(path.resolve(manifest.exports[entry].node)));

export function typesOf(entry: string) {
  const file = manifest.exports[entry].types;
  const program = ts.createProgram([file], {
    noLib: true,
    types: [],
    module: ts.ModuleKind.NodeNext,
  });
  const checker = program.getTypeChecker();
  const symbol = checker.getSymbolAtLocation(program.getSourceFile(file)!)!;
  return checker.getExportsOfModule(symbol).map(({ name }) => name);
}

export const flagsOf = (command: string) => run(`${command} --help`).match(/(?<=^ {2})--[\w-]+/gm)!;

export const columnsOf = (line: string) => run(`${line} --csv`).split('\n')[0].split(',');

/** The path of every value that a command prints, such as `features[].shape.radius`. */
export function fieldsOf(line: string) {
  const paths = (value, at: string): string[] => {
    if (Array.isArray(value)) return [at, ...value.flatMap((item) => paths(item, `${at}[]`))];
    if (typeof value !== 'object' || value === null) return [at];
    return Object.entries(value).flatMap(([key, item]) => paths(item, at ? `${at}.${key}` : key));
  };
  return [...new Set(paths(JSON.parse(run(`${line} --json`)), ''))];
}
