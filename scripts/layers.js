/** The lint rule that imports run down the layers. */
import path from 'node:path';

/**
 * The folders of src/, a layer to a line. A folder may import only those that come after it, so
 * there is no cycle between folders, within a layer or across them.
 */
const FOLDERS = [
  ...['cli', 'web'],
  ...['report'],
  ...['api'],
  ...['scene', 'inspect', 'cad'],
  ...['robust'],
  ...['fit'],
  ...['shapes', 'io'],
  ...['lp', 'kernels', 'cloud', 'quadric'],
  ...['base', 'math'],
];

const SOURCE = path.resolve(import.meta.dirname, '../src');

/** The entry files that stand in src/ itself are above all folders. */
function folderOf(file) {
  const [first, ...rest] = path.relative(SOURCE, file).split(path.sep);
  return rest.length > 0 ? first : 'src';
}

export const layers = {
  create(context) {
    const own = folderOf(context.filename);
    const check = ({ source }) => {
      if (!source?.value?.startsWith('.')) return;
      const other = folderOf(path.resolve(path.dirname(context.filename), source.value));
      if (
        FOLDERS.indexOf(other) >= FOLDERS.indexOf(own) &&
        (own === 'src' || FOLDERS.includes(own))
      )
        return;
      context.report({
        node: source,
        message: `${own} may not import ${other}; see scripts/layers.js`,
      });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      TSImportType: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
