import ts from 'typescript';

export function onlyErrors(diagnostics: readonly ts.Diagnostic[]): ts.Diagnostic[] {
  return diagnostics.filter(({ category }) => category === ts.DiagnosticCategory.Error);
}

export function errorsIn(program: ts.Program, fileName: string): ts.Diagnostic[] {
  const file = program.getSourceFile(fileName);
  return onlyErrors(file ? [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)] : []);
}

/** The errors that were not there before. An old error may have moved, or name other types now. */
export function addedErrors(errors: readonly ts.Diagnostic[], before: () => readonly ts.Diagnostic[]): ts.Diagnostic[] {
  const messageOf = ({ messageText }: ts.Diagnostic): string => ts.flattenDiagnosticMessageText(messageText, ' ');
  const lineOf = ({ file, start = 0 }: ts.Diagnostic): string | undefined =>
    file?.text.slice(file.text.lastIndexOf('\n', start) + 1, file.getLineEndOfPosition(start)).trim();
  const isSame = (a: ts.Diagnostic, b: ts.Diagnostic): boolean =>
    a.code === b.code && (messageOf(a) === messageOf(b) || lineOf(a) === lineOf(b));
  const old = errors.length > 0 ? [...before()] : [];
  return errors.filter((error) => {
    const index = old.findIndex((other) => isSame(other, error));
    if (index >= 0) old.splice(index, 1);
    return index < 0;
  });
}

/** The errors that only declaration emit reports, such as a type that cannot be named. */
export function declarationErrorsIn(program: ts.Program, fileName: string): ts.Diagnostic[] {
  const { declaration, composite } = program.getCompilerOptions();
  const file = program.getSourceFile(fileName);
  return file && (declaration ?? composite) ? onlyErrors(program.getDeclarationDiagnostics(file)) : [];
}

/** The errors that one program has in some files, and another had not. */
export function newErrors(
  before: ts.Program,
  after: ts.Program,
  fileNames: Iterable<string>,
  errorsOf = errorsIn,
): ts.Diagnostic[] {
  return [...fileNames].flatMap((fileName) => addedErrors(errorsOf(after, fileName), () => errorsOf(before, fileName)));
}
