import type ts from 'typescript';
import { dependantsOf } from '../../compiler/files/modules.js';
import { projectOf, type Project } from '../../compiler/project.js';
import { addedErrors, declarationErrorsIn, errorsIn, newErrors } from '../../compiler/diagnostics.js';
import { Compiler, type Overlay } from '../../session/programs.js';
import type { Selection } from '../../session/selection.js';
import type { Tsconfig } from '../../session/tsconfigs.js';

function namesOf(files: readonly ts.SourceFile[]): string[] {
  return files.map(({ fileName }) => fileName);
}

/** The errors that are new in some changed files or, if those have none, in the files that depend on them. */
export function errorsOfChange(
  project: Project,
  after: ts.Program,
  changed: readonly ts.SourceFile[],
): ts.Diagnostic[] {
  const errors = [errorsIn, declarationErrorsIn].flatMap((errorsOf) =>
    newErrors(project.program, after, namesOf(changed), errorsOf),
  );
  return errors.length > 0 ? errors : newErrors(project.program, after, namesOf(dependantsOf(project, changed)));
}

/** The errors that some new texts add to one project's own files, under its own options. */
export function errorsInProject(selection: Selection, config: Tsconfig, texts: Overlay): ts.Diagnostic[] {
  const compiler = new Compiler(selection);
  const after = compiler.build(config, texts);
  const changed = [...texts.keys()].flatMap((fileName) => after.getSourceFile(fileName) ?? []);
  const affected =
    changed.length > 0 ? [...changed, ...dependantsOf(projectOf(after, {}, selection.root), changed)] : [];
  let before: ts.Program | undefined;
  const isOwn = (fileName: string): boolean => (selection.owners.get(fileName) ?? config) === config;
  return namesOf(affected)
    .filter(isOwn)
    .flatMap((fileName) =>
      (texts.has(fileName) ? [errorsIn, declarationErrorsIn] : [errorsIn]).flatMap((errorsOf) =>
        addedErrors(errorsOf(after, fileName), () => errorsOf((before ??= compiler.build(config)), fileName)),
      ),
    );
}
