import ts from 'typescript';

/** Whether a file has a syntax error, after which its tree may lack any of its code. */
export function isUnparsable(program: ts.Program, file: ts.SourceFile): boolean {
  // The compiler keeps them on the file. Asking the program also checks a JavaScript file's grammar, which costs more.
  const { parseDiagnostics } = file as { parseDiagnostics?: readonly ts.Diagnostic[] };
  return (parseDiagnostics ?? program.getSyntacticDiagnostics(file)).length > 0;
}

/** From 5.3 on, the parser can skip the doc comments that no error depends on, which are most of a library's text. */
export function forChecking(target: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.CreateSourceFileOptions {
  const modes = ts.JSDocParsingMode as typeof ts.JSDocParsingMode | undefined;
  return {
    ...(typeof target === 'object' ? target : { languageVersion: target }),
    ...(modes && { jsDocParsingMode: modes.ParseForTypeErrors }),
  };
}

export function hasConflictMarkers({ text }: ts.SourceFile): boolean {
  return /^(<{7}|>{7})( |\r?$)/m.test(text);
}
