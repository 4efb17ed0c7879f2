import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { layers } from './scripts/layers.js';

export default defineConfig(
  { ignores: ['dist', 'src/kernels/generated', 'bench/.build'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: 'error' },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { zonefit: { rules: { layers } } },
    rules: {
      'zonefit/layers': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // The library runs in browsers too, so Node's modules stay in files that the browser build swaps.
    files: ['src/**/*.ts'],
    ignores: ['src/cli/**', 'src/**/*.node.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*'] }] },
  },
  {
    files: ['test/**', 'bench/**'],
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
);
