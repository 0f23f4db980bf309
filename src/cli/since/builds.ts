import type ts from 'typescript';
import { isInstalled } from '../../compiler/files/packages.js';
import { isInside } from '../../compiler/files/paths.js';
import type { Selection } from '../../session/selection.js';
import { Session } from '../../session/session.js';
import type { LintRun } from '../check/runs.js';
import type { TreeChange } from './change.js';
import { withoutOld, type PlacedFinding } from './matching.js';
import { findingsUnder } from './other-versions.js';

/** Whether a program has a changed package only as its build. Git has no old build, so both versions would look the same. */
export function usesChangedBuild(program: ts.Program, { members, owners }: Selection, change: TreeChange): boolean {
  const unseen = [...change.oldTexts.keys(), ...change.added].filter(
    (file) => owners.has(file) && !program.getSourceFile(file),
  );
  const sources = new Set(change.files);
  const built = program.getSourceFiles().filter(({ fileName }) => !isInstalled(fileName) && !sources.has(fileName));
  return members.some(
    ({ directory }) =>
      unseen.some((file) => isInside(directory, file)) && built.some(({ fileName }) => isInside(directory, fileName)),
  );
}

/** The new findings of some files, with the sources of the other packages in place of their builds. */
export async function newFindingsBySources(
  run: LintRun,
  workspace: Selection,
  { oldTexts }: TreeChange,
  files: readonly string[],
): Promise<PlacedFinding[]> {
  const config = workspace.owners.get(files[0] ?? '');
  if (!config) return [];
  const session = new Session(workspace);
  const after = await findingsUnder(run, session.programOf(config), files, new Map());
  const before = await findingsUnder(run, session.programOf(config, oldTexts), files, oldTexts);
  return withoutOld(after, before, () => false);
}
