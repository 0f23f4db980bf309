import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { relativePath } from '../../compiler/files.js';
import { name as packageName } from '../../package-info.js';
import { findConfigFile } from '../../policy/root.js';
import { fail, plural, print, printJson, shortPath, withProgress } from '../terminal.js';
import { readPolicySource } from '../workspace/eslint-config.js';
import { workspaceAt } from '../workspace/members.js';
import { select } from '../workspace/selection.js';
import { nearestTsconfig } from '../workspace/tsconfigs.js';
import { survey, type Survey } from './survey.js';

export interface InitOptions {
  project?: string;
  format: 'text' | 'json';
}

/** Node's own printer writes plain data as JavaScript, with every string escaped. */
function source(value: unknown): string {
  return inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: 100, compact: 2 });
}

function listed(heading: string, names: readonly string[]): string[] {
  return names.length > 0 ? [`// ${heading}`, ...names.map((name) => `//   ${name}`)] : [];
}

function configText({ policy, unclassified, byStatus, strays }: Survey, tsconfig: string | undefined): string {
  const parserOptions = tsconfig === undefined ? undefined : { projectService: false, project: tsconfig };
  const entries = [
    'errorPolicy.configs.parser,',
    ...(parserOptions ? [`{ languageOptions: { parserOptions: ${source(parserOptions)} } },`] : []),
    '// The kinds were read from statuses, error handlers, codes and names: correct any that are wrong.',
    ...listed('These go by the status that each throw gives:', byStatus),
    ...listed('These have no kind yet. List them here, or tag them with @errorKind:', unclassified),
    `definePolicy(${source({ preset: 'recommended', ...policy })}),`,
  ];
  const scoped =
    strays.length === 0
      ? entries
      : [
          '{',
          '  // No tsconfig includes these, so they have no types to lint with.',
          ...`ignores: ${source(strays)},\nextends: [\n${entries.join('\n').replace(/^/gm, '  ')}\n],`
            .split('\n')
            .map((line) => `  ${line}`),
          '},',
        ];
  return [
    `import errorPolicy, { definePolicy } from '${packageName}';`,
    "import { defineConfig } from 'eslint/config';",
    '',
    'export default defineConfig(',
    scoped.join('\n').replace(/^/gm, '  '),
    ');',
    '',
  ].join('\n');
}

export async function init({ project, format }: InitOptions): Promise<void> {
  const selection = select(
    [],
    project ?? (workspaceAt(process.cwd())?.root === process.cwd() ? undefined : nearestTsconfig(process.cwd())),
  );
  const policySource = await readPolicySource(selection.root, selection.files);
  const own = [...policySource.policies.values()].find(({ configFile }) => configFile !== undefined)?.configFile;
  if (own !== undefined) fail(`${shortPath(own)} has a policy already, and is left as it is.`);
  const existing = findConfigFile(selection.root);
  const file = path.join(selection.root, existing === undefined ? 'eslint.config.mjs' : 'error-policy.config.mjs');
  if (existsSync(file)) fail(`${shortPath(file)} exists already, and is left as it is.`);

  const found = await withProgress((progress) => Promise.resolve(survey(selection, policySource, progress)));
  // The project service finds only a file that is called tsconfig.json.
  const named =
    project?.endsWith('.json') && path.basename(project) !== 'tsconfig.json'
      ? `./${path.basename(project)}`
      : undefined;
  writeFileSync(file, configText(found, named), { flag: 'wx' });

  if (format === 'json') {
    printJson({ file: shortPath(file), policy: found.policy, unclassified: found.unclassified });
    return;
  }
  const stated = Object.values(found.policy.errors ?? {})
    .flat()
    .map((entry) => (typeof entry === 'string' ? entry : entry.name));
  const classified = new Set([...stated, ...found.byStatus]).size;
  print(
    `Wrote ${shortPath(file)}: ${plural(classified, 'error class', 'error classes')} classified, ${found.unclassified.length} left for you.`,
  );
  if (existing === undefined) {
    print('Lint with: npx eslint');
    return;
  }
  const specifier = relativePath(path.dirname(existing), file);
  print(
    `${shortPath(existing)} is left as it is. To use the policy, import it there and add \`...policy\` to the config:`,
  );
  print(`  import policy from ${source(`./${specifier}`)};`);
  print(`Or try it by itself: npx eslint --config ${shortPath(file)}`);
}
