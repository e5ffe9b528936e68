import js from '@eslint/js';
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
  'runtime',
  'gc',
  'jit',
  'interpreter',
  'stdlib',
  'api',
];

/** The libraries see the runtime, but never the tiers that execute bytecode. */
const alsoHidden = { stdlib: ['jit', 'interpreter'] };

const layerRules = layers.map((layer, level) => ({
  files: [`packages/vm/src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: '^[^.]', message: 'The VM imports nothing from Node or from other packages.' },
          ...[...layers.slice(level + 1), ...(alsoHidden[layer] ?? [])].map((hidden) => ({
            regex: `^(\\.\\./)+${hidden}/`,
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
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layerRules,
);
