import { relativePath } from '../../compiler/files/paths.js';
import type { Project } from '../../compiler/project.js';
import { declaredName } from '../../compiler/symbols.js';
import { expectedErrorAt, rightToThrowAt } from '../../faults/throws/by-kind.js';
import { isRethrow } from '../../flow/catching/handlers.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { isExpected } from '../../policy/policy.js';
import { explanationOf, type Explanation } from '../../rewrite/refusal.js';
import { errorsOf } from '../../taxonomy/errors.js';
import { isDisabled } from '../migrate/disable-comments.js';
import type { ReportEntry } from '../migrate/report.js';
import { Migration, type MigrationRequest } from '../migrate/migration.js';
import { functionNamesAt, Slice } from '../migrate/slice.js';
import { shellWord } from '../../rewrite/text/shell.js';
import { locationOf, shortPath } from '../terminal.js';

/** What `migrate` would do with a throw. */
export type Conversion =
  | { status: 'converts'; command: string; files: number; checked: boolean }
  | ({ status: 'blocked' } & Explanation)
  | { status: 'stays'; reason: string };

function whyItStays(project: Project, { node, value }: ThrowSite): string {
  if (!value || isRethrow(project, value)) return 'it only passes on an error that it was given';
  const kinds = errorsOf(project, value).map(({ classification }) => classification?.kind);
  if (kinds.includes(undefined))
    return 'it has no known kind; give it one in the policy, or with an `@errorKind` tag on its class';
  if (!kinds.every(isExpected)) return 'only a validation failure or an outcome is returned';
  return `it is in ${rightToThrowAt(project, node) ?? 'a place where a throw is right'}`;
}

export async function conversionOf(
  project: Project,
  site: ThrowSite,
  request: Omit<MigrationRequest, 'slice'>,
  projectOption: string | undefined,
): Promise<Conversion> {
  const { fileName } = site.node.getSourceFile();
  const error = expectedErrorAt(project, site);
  if (!error) return { status: 'stays', reason: whyItStays(project, site) };
  if (isDisabled(site.node)) return { status: 'stays', reason: 'an ESLint comment turns its rule off' };
  if (!request.source.enforced.has(fileName))
    return { status: 'stays', reason: 'the policy lets this file throw expected errors' };

  const [name] = functionNamesAt(site.node);
  const wanted = {
    ...(error.symbol && { error: [declaredName(error.symbol)] }),
    ...(name !== undefined && { function: [name] }),
  };
  const migration = new Migration({ ...request, slice: new Slice(wanted) }, []);
  for (const config of request.selection.configs) await migration.run(config);

  const { line, column } = locationOf(site.node);
  const isHere = (entry: ReportEntry): boolean => entry.line === line && entry.column === column;
  const converted = migration.report.converted.find(isHere);
  if (!converted) {
    const { refusal, reason, obstacle, wayOut } =
      migration.report.left.find(isHere) ?? explanationOf({ id: 'no-plain-rewrite' });
    return { status: 'blocked', refusal, reason, obstacle, wayOut };
  }
  const flags = Object.entries({ ...wanted, project: projectOption === undefined ? [] : [projectOption] }).flatMap(
    ([flag, values]) => values.flatMap((value) => [`--${flag}`, shellWord(value)]),
  );
  // Only from its root does `migrate` change a whole workspace.
  const { root, members } = request.selection;
  const folder = members.length > 0 ? root : process.cwd();
  const start = folder === process.cwd() ? [] : [`cd ${shellWord(shortPath(folder))} &&`];
  const command = [...start, 'npx error-policy migrate', shellWord(relativePath(folder, fileName)), ...flags].join(' ');
  return { status: 'converts', command, files: migration.texts.size, checked: converted.checked };
}
