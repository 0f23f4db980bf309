import { Slice } from '../../src/cli/migrate/slice.js';
import { projectOf } from '../../src/compiler/project.js';
import { compilingPlan } from '../../src/rewrite/file-fixes.js';

/** The ids of the refusals that leave the expected throws of some files as they are, each id once. */
export function refusalsIn(sandbox, names, strategy, policy = {}) {
  const project = projectOf(sandbox.program, policy, sandbox.directory);
  const ids = names.flatMap((name) => {
    const sites = new Slice({}).throwsIn(project, sandbox.program.getSourceFile(sandbox.path(name)));
    return [...compilingPlan(project, { strategy }, sites).graph.left.values()].map(({ id }) => id);
  });
  return [...new Set(ids)];
}
