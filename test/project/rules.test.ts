import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { checker, filesUnder, literals, textUnder } from './source.js';

/** The name of the property, variable or parameter that a value is given to. */
function receiverOf(node) {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return receiverOf(parent);
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    const { declaration, parameters } = checker.getResolvedSignature(parent)!;
    const ours = !declaration?.getSourceFile().isDeclarationFile;
    return ours ? parameters[parent.arguments!.indexOf(node)]?.name : undefined;
  }
  return parent.initializer === node ? parent.name?.getText() : undefined;
}

describe('warning and error codes', () => {
  const codes = [
    ...new Set(
      literals
        .filter(({ node }) => /^[a-z][a-z\d-]+$/.test(node.text) && receiverOf(node) === 'code')
        .map(({ node }) => node.text),
    ),
  ];

  it('are found in each form that the source gives them', () => {
    expect(codes).toEqual(expect.arrayContaining(['no-points', 'poor-fit', 'collinear-points']));
  });

  it('are all in the manual', () => {
    const manual = textUnder('docs', '.md');
    expect(codes.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
  });

  it('are all in a test', () => {
    const tests = textUnder('test', '.ts');
    expect(codes.filter((code) => !new RegExp(`['"[]${code}['"\\]]`).test(tests))).toEqual([]);
  });
});

it("has at most a dozen files outside src/shapes test a shape's kind", () => {
  const SHAPES = ['cylinder', 'cone', 'sphere', 'circle', 'plane', 'line', 'torus'];
  const SURFACES = ['axial', 'central', 'toroidal', 'flat'];
  const tests = literals.filter(
    ({ file, node }) =>
      !file.startsWith('src/shapes/') &&
      [...SHAPES, ...SURFACES].includes(node.text) &&
      (ts.isCaseClause(node.parent) ||
        (ts.isBinaryExpression(node.parent) &&
          /^[!=]==$/.test(node.parent.operatorToken.getText()))),
  );
  const files = [...new Set(tests.map(({ file }) => file))];
  expect(files).toContain('src/math/surface.ts');
  expect(files.length, files.join(', ')).toBeLessThanOrEqual(12);
});

it('has no link in the manual that leads nowhere', () => {
  const anchorsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', 'CONTRIBUTING.md', ...filesUnder('docs', '.md')].flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, name, anchor]) => {
        const file = name ? path.join(path.dirname(page), name) : page;
        return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
