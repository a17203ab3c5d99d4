import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** A stage imports only from the stages before it. The folders of one stage may import each other. */
const STAGES = [
  ['source'],
  ['preprocess'],
  ['syntax'],
  ['semantics', 'library'],
  ['ir', 'verdict'],
  ['flow'],
  ['queries', 'objects'],
  ['project', 'engine', 'select'],
  ['report'],
  ['config'],
  ['server'],
  ['cli'],
];

/** The same holds for the folders of src/flow/. */
const FLOW_LAYERS = ['domain', 'callees', 'transfer', 'solve', 'summaries'];

const TREE_SITTER = { regex: 'tree-sitter', message: 'Only src/syntax/ knows tree-sitter.' };

function restrictImports(files, patterns) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function forbidLater(later, than) {
  return { regex: `^(\\.\\./)+(${later.join('|')})/`, message: `That comes after ${than}/.` };
}

function laterStages(folder) {
  const later = STAGES.slice(STAGES.findIndex((stage) => stage.includes(folder)) + 1).flat();
  return later.includes('report') ? [...later, 'rules'] : later;
}

function stageImports(folders) {
  const order = forbidLater(laterStages(folders[0]), folders[0]);
  const files = folders.map((folder) => `src/${folder}/**`);
  return restrictImports(files, folders.includes('syntax') ? [order] : [order, TREE_SITTER]);
}

function flowImports(folder, index) {
  const later = [...FLOW_LAYERS.slice(index + 1), ...laterStages('flow')];
  return restrictImports([`src/flow/${folder}/**`], [forbidLater(later, folder), TREE_SITTER]);
}

/** V8 allocates these functions in its old generation, where they keep all that they close over alive. */
const BORN_OLD = [
  'PropertyDefinition > :function.value',
  'AssignmentExpression[left.type="MemberExpression"] > :function.right',
  'Property[kind=/^[gs]et$/]',
];
const KEEPS_TREES = 'This would keep a whole file in memory until the next full collection. Write a method of a class.';

const NODE_GLOBALS = ['Buffer', 'URL', 'console', 'performance', 'process', 'setTimeout', 'clearTimeout', '__dirname'];

export default defineConfig(
  globalIgnores(['dist/', 'build/', 'fixtures/', 'editors/vscode/out/']),
  js.configs.recommended,
  {
    files: ['**/*.{js,mjs,cjs}'],
    languageOptions: { globals: Object.fromEntries(NODE_GLOBALS.map((name) => [name, 'readonly'])) },
  },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [tseslint.configs.strict],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] },
  },
  {
    files: ['src/**', 'rules/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      eqeqeq: 'error',
      'no-console': 'error',
    },
  },
  {
    files: ['src/**', 'rules/**'],
    ignores: ['src/{server,select}/**', 'src/engine/cache/**', 'src/report/page/**'],
    rules: { 'no-restricted-syntax': ['error', ...BORN_OLD.map((selector) => ({ selector, message: KEEPS_TREES }))] },
  },
  STAGES.map(stageImports),
  FLOW_LAYERS.map(flowImports),
  restrictImports(
    ['rules/**'],
    [
      TREE_SITTER,
      { regex: '/src/(?!rule-api\\.js$)', message: 'A rule imports src/rule-api.js alone.' },
      { regex: '^\\.\\./(?!(\\.\\./)*src/)', message: 'No rule imports another.' },
    ],
  ),
  restrictImports(
    ['rules/*/*.ts'],
    [{ regex: '^(?!\\.\\./\\.\\./src/rule-api\\.js$)', message: 'A rule imports src/rule-api.js alone.' }],
  ),
  {
    files: ['test/**/*.ts'],
    rules: { '@typescript-eslint/no-explicit-any': 'off', '@typescript-eslint/no-non-null-assertion': 'off' },
  },
);
