import { Slice } from '../../src/cli/migrate/slice.js';
import { projectOf } from '../../src/compiler/project.js';
import { compilingPlan, withinFile } from '../../src/rewrite/verify/file-plans.js';

/** The ids of the refusals that leave the expected throws of some files as they are, each id once. */
export function refusalsIn(sandbox, names, strategy, policy = {}) {
  const project = projectOf(sandbox.program, policy, sandbox.directory);
  const ids = names.flatMap((name) => {
    const file = sandbox.program.getSourceFile(sandbox.path(name));
    const sites = new Slice({}).throwsIn(project, file).filter((site) => !('joined' in site));
    return [...compilingPlan(project, withinFile({ strategy }, file), sites).graph.left.values()].map(({ id }) => id);
  });
  return [...new Set(ids)];
}
