import js from '@eslint/js';
import {defineConfig} from 'eslint/config';
import typescript from 'typescript-eslint';

const markupSinks = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe'];

export default defineConfig({ignores: ['build', 'dist']}, js.configs.recommended, {
  files: ['**/*.ts'],
  extends: [typescript.configs.strictTypeChecked],
  languageOptions: {parserOptions: {projectService: true}},
  rules: {
    'no-restricted-properties': [
      'error',
      ...markupSinks.map((property) => ({property, message: "A file's text stays text."})),
    ],
    '@typescript-eslint/no-floating-promises': [
      'error',
      {allowForKnownSafeCalls: [{from: 'package', package: 'node:test', name: 'test'}]},
    ],
    // With noUncheckedIndexedAccess, this is how an index is said to be in range.
    '@typescript-eslint/no-non-null-assertion': 'off',
    '@typescript-eslint/restrict-template-expressions': ['error', {allowNumber: true}],
  },
});
