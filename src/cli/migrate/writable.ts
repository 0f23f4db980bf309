import { existsSync } from 'node:fs';
import picomatch from 'picomatch';
import type ts from 'typescript';
import { isSavedAsUtf8 } from '../../compiler/files/encodings.js';
import { hasConflictMarkers, isUnparsable } from '../../compiler/files/parsing.js';
import { isInside, relativePath } from '../../compiler/files/paths.js';
import { realPathOf } from '../../compiler/files/virtual-files.js';
import { cached } from '../../compiler/project.js';
import { TEST_FILES } from '../../policy/files.js';
import type { Unwritable } from '../../rewrite/plan/scope.js';
import type { Selection } from '../../session/selection.js';
import type { Tsconfig } from '../../session/tsconfigs.js';
import { guesses } from '../../taxonomy/guesses/index.js';

const HEADING = /^(?:#!.*|\s+|\/\/.*|\/\*[^]*?\*\/)*/;

const isTest = picomatch(TEST_FILES, { dot: true });

const CAUSES = {
  declaration: { why: 'it is a declaration file', remedy: 'Split the function with --split or the quick fix.' },
  unchecked: { why: 'no tsconfig includes it', remedy: 'Add that file to a tsconfig, and run again.' },
  outside: { why: 'it is outside the project', remedy: 'Run from a folder that holds that file.' },
  generated: {
    why: 'it is generated',
    remedy: "Split the function with --split or the quick fix, or leave generated files out of the policy's `files`.",
  },
  encoding: { why: 'it is not saved as UTF-8', remedy: 'Save that file as UTF-8, and run again.' },
  syntax: { why: 'it does not parse', remedy: 'Fix the syntax error in that file, and run again.' },
  conflict: { why: 'it has conflict markers', remedy: 'Resolve the merge conflict in that file, and run again.' },
} satisfies Record<string, Unwritable>;

/** Why a migration may not change a file. It must be the project's own, not generated, in UTF-8, and must parse. */
export function whyUnwritableIn(
  { root, owners }: Selection,
  config: Tsconfig,
  program: ts.Program,
): (file: ts.SourceFile) => Unwritable | undefined {
  const realRoot = realPathOf(root);
  return cached((file: ts.SourceFile): Unwritable | undefined => {
    const { fileName, text } = file;
    if (!existsSync(fileName)) return undefined;
    if (file.isDeclarationFile) return CAUSES.declaration;
    if (!isInside(realRoot, realPathOf(fileName))) return CAUSES.outside;
    // A file that no tsconfig includes or imports cannot be type-checked under its real options. A test has none: its
    // runner compiles it unchecked, so those of the code that it tests serve.
    const isChecked =
      owners.has(fileName) ||
      config.extraFiles?.ownFileNames.has(fileName) !== false ||
      isTest(relativePath(root, fileName));
    if (!isChecked) return CAUSES.unchecked;
    const isGenerated =
      guesses.generatedPath.matches(relativePath(root, fileName)) ||
      guesses.generatedHeading.matches(HEADING.exec(text.slice(0, 2000))?.[0]);
    if (isGenerated) return CAUSES.generated;
    if (!isSavedAsUtf8(fileName)) return CAUSES.encoding;
    if (!isUnparsable(program, file)) return undefined;
    return hasConflictMarkers(file) ? CAUSES.conflict : CAUSES.syntax;
  });
}
