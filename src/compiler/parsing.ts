import ts from 'typescript';

/** From 5.3 on, the parser can skip the doc comments that no error depends on, which are most of a library's text. */
export function forChecking(target: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.CreateSourceFileOptions {
  const modes = ts.JSDocParsingMode as typeof ts.JSDocParsingMode | undefined;
  return {
    ...(typeof target === 'object' ? target : { languageVersion: target }),
    ...(modes && { jsDocParsingMode: modes.ParseForTypeErrors }),
  };
}
