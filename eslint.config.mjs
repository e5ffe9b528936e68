import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of the VM from the bottom up. Each may import only from those before it. */
const layers = [
  'numbers',
  'bytecode',
  'compiler',
  'host',
  'values',
  'code',
  'runtime/state',
  'runtime/errors',
  'runtime/calls',
  'runtime/operators',
  'runtime/control',
  'gc',
  'jit',
  'interpreter',
  'stdlib',
  'versions',
  'debugger',
  'api',
];

/** The libraries see the runtime, but never the tiers that execute bytecode. */
const alsoHidden = { stdlib: ['jit', 'interpreter'] };

/** The folders of the runtime may name one another's types. */
const inRuntime = (layer) => layer.startsWith('runtime/');

const layerRules = layers.map((layer, level) => ({
  files: [`packages/vm/src/${layer}/**`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: '^[^.]', message: 'The VM imports nothing from Node or from other packages.' },
          ...[...layers.slice(level + 1), ...(alsoHidden[layer] ?? [])].map((hidden) => ({
            regex: `^(\\.\\./)+${inRuntime(layer) ? hidden.replace('runtime/', '') : hidden}/`,
            allowTypeImports: inRuntime(layer) && inRuntime(hidden),
            message: `${layer}/ may not import ${hidden}/.`,
          })),
        ],
      },
    ],
    'no-restricted-globals': ['error', 'process', 'Buffer', 'require'],
  },
}));

export default typescript.config(
  { ignores: ['**/dist/', '**/types/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      // Lua strings are byte strings, so control characters in patterns are meant.
      'no-control-regex': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  { files: ['**/*.{js,cjs}'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['packages/*/src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts'] })],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
    },
  },
  layerRules,
);
