/** The project's own files, for tests of its rules. */
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

export const filesUnder = (folder: string, ending: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter((name) => name.endsWith(ending) && !name.includes('/generated/'));

export const textUnder = (folder: string, ending: string) =>
  filesUnder(folder, ending)
    .map((name) => readFileSync(name, 'utf8'))
    .join('\n');

const files = filesUnder('src', '.ts');
const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const program = ts.createProgram(files, ts.parseJsonConfigFileContent(config, ts.sys, '.').options);
export const checker = program.getTypeChecker();

/** Every string literal of the source. */
export const literals = files.flatMap((file) => {
  const found: { file: string; node: ts.StringLiteral }[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isStringLiteral(node)) found.push({ file, node });
    ts.forEachChild(node, visit);
  };
  visit(program.getSourceFile(file)!);
  return found;
});
