import path from 'node:path';
import { inspect } from 'node:util';
import { relativePath } from '../../compiler/files/paths.js';
import { name as packageName } from '../../package-info.js';
import type { Policy } from '../../policy/policy.js';
import { literalGlob } from './globs.js';
import type { Layout } from './layout.js';
import type { Survey } from './survey.js';

/** Node's own printer writes plain data as JavaScript, with every string escaped. */
export function source(value: unknown): string {
  return inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: 100, compact: 2 });
}

function indented(lines: readonly string[]): string {
  return lines.join('\n').replace(/^/gm, '  ');
}

function listed(heading: string, names: readonly string[]): string[] {
  return names.length > 0 ? [`// ${heading}`, ...names.map((name) => `//   ${name}`)] : [];
}

function parserEntries({ typed, files, project }: Layout): string[] {
  if (typed === 'all') return [];
  const scope = [
    ...(files ? [`files: ${source(files)}`] : []),
    ...(typed.length > 0 ? [`ignores: ${source(typed)}`] : []),
  ];
  const options = `projectService: false, project: ${source(project)}, tsconfigRootDir: import.meta.dirname`;
  const languageOptions = `languageOptions: { ...errorPolicy.configs.parser.languageOptions, parserOptions: { ${options} } }`;
  const changes = [...scope, ...(project === undefined ? [] : [languageOptions])];
  if (changes.length === 0) return ['errorPolicy.configs.parser,'];
  return ['{', indented(['...errorPolicy.configs.parser', ...changes].map((line) => `${line},`)), '},'];
}

/** Empty definitions of other plugins' rules: ESLint fails on a comment that names a rule which it does not have. */
function placeholderRules({ foreignRules }: Layout): { helper: string[]; entry: string[] } {
  const plugins = Object.entries(foreignRules).map(([name, rules]) => `${source(name)}: standIn(${source(rules)}),`);
  if (plugins.length === 0) return { helper: [], entry: [] };
  const entry = [
    '// Comments in the code name these rules of another linter. Take a plugin out here when you add the real one.',
    `plugins: {\n${indented(plugins)}\n},`,
    "linterOptions: { reportUnusedDisableDirectives: 'off' },",
  ];
  return {
    helper: [
      'const standIn = (names) => ({ rules: Object.fromEntries(names.map((name) => [name, { create: () => ({}) }])) });',
      '',
    ],
    entry: ['{', indented(entry), '},'],
  };
}

export function configText(layout: Layout, policy: Policy, { unclassified, byStatus }: Survey): string {
  const { files, untypedFiles, file, base } = layout;
  const entries = [
    ...parserEntries(layout),
    '// The kinds were read from statuses, error handlers, codes and names: correct any that are wrong.',
    ...listed('These go by the status that each throw gives:', byStatus),
    ...listed('These have no kind yet. List them here, or tag them with @errorKind:', unclassified),
    `definePolicy(${source({ preset: 'recommended', ...(files && { files }), ...policy })}),`,
  ];
  const scoped = [
    '{',
    indented([
      '// The compiler does not check these, so they have no types to lint with.',
      `ignores: ${source(untypedFiles)},`,
      `extends: [\n${indented(entries)}\n],`,
    ]),
    '},',
  ];
  const { helper, entry } = placeholderRules(layout);
  const itself = `${literalGlob(relativePath(base, file).slice(0, -path.extname(file).length))}.*`;
  return [
    `import ${layout.typed === 'all' ? '' : 'errorPolicy, '}{ definePolicy } from '${packageName}';`,
    "import { defineConfig } from 'eslint/config';",
    '',
    ...helper,
    'export default defineConfig(',
    indented([
      ...(layout.ignoresItself ? [`{ ignores: ${source([itself])} },`] : []),
      ...(untypedFiles.length > 0 ? scoped : entries),
      ...entry,
    ]),
    ');',
    '',
  ].join('\n');
}

export const DECLARATION_TEXT = `import type { Linter } from 'eslint';

declare const policy: Linter.Config[];
export default policy;
`;
