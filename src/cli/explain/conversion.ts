import { relativePath } from '../../compiler/files/paths.js';
import type { Project } from '../../compiler/project.js';
import { declaredName } from '../../compiler/symbols.js';
import { expectedErrorAt, placeAllowingThrowAt } from '../../faults/throws/by-kind.js';
import { isRethrow } from '../../flow/catching/handlers.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { isExpected } from '../../policy/policy.js';
import { outcomesOf } from '../../rewrite/plan/outcomes.js';
import { projectAt } from '../../rewrite/plan/scope.js';
import { planRewrite } from '../../rewrite/planner.js';
import { explanationOf, type Explanation } from '../../rewrite/refusal.js';
import { shellWord } from '../../rewrite/text/shell.js';
import { isDisabled } from '../../rules/support/disable-comments.js';
import { shortPath } from '../../session/messages.js';
import type { OpenProject } from '../../session/open-project.js';
import { errorsOf } from '../../taxonomy/errors.js';
import { addCallers, migrationScopeOf, unwritableAmong, type MigrationRequest } from '../migrate/open-projects.js';
import { functionNamesAt, Slice } from '../migrate/slice.js';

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
  return `it is in ${placeAllowingThrowAt(project, node) ?? 'a place where a throw is right'}`;
}

/** Plans the conversion as `migrate` does, less the type check, which would take longer than all the rest. */
export function conversionOf(
  project: Project,
  site: ThrowSite,
  open: OpenProject,
  request: Omit<MigrationRequest, 'slice'>,
  projectOption: string | undefined,
): Conversion {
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
  const slice = new Slice(wanted);
  const sites = slice.throwsIn(project, site.node.getSourceFile());
  addCallers({ ...request, slice }, open, [sites]);
  const scope = migrationScopeOf({ ...request, slice }, open.program, open.config);
  const { graph, edits } = planRewrite(
    projectAt(project, scope, site.node),
    scope,
    sites,
    unwritableAmong(scope, sites),
  );
  if (!graph.rewrites(site.node))
    return { status: 'blocked', ...explanationOf(graph.left.get(site.node) ?? { id: 'no-plain-rewrite' }) };
  const flags = Object.entries({ ...wanted, project: projectOption === undefined ? [] : [projectOption] }).flatMap(
    ([flag, values]) => values.flatMap((value) => [`--${flag}`, shellWord(value)]),
  );
  // `migrate` changes other packages only when it is run from the workspace's root.
  const { root, members } = request.session.selection;
  const folder = members.length > 0 ? root : process.cwd();
  const start = folder === process.cwd() ? [] : [`cd ${shellWord(shortPath(folder))} &&`];
  const command = [...start, 'npx error-policy migrate', shellWord(relativePath(folder, fileName)), ...flags].join(' ');
  return { status: 'converts', command, files: edits.size, checked: outcomesOf(graph).get(site.node) === 'answered' };
}
