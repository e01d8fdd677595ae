import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['build*/'] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  { files: ['io/page/web/**'], languageOptions: { globals: globals.browser } },
  { ignores: ['io/page/web/**'], languageOptions: { globals: globals.node } },
  // These hand functions to the browser to run.
  { files: ['tests/page/**'], languageOptions: { globals: globals.browser } },
];
