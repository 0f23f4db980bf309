import { existsSync } from 'node:fs';
import picomatch from 'picomatch';
import type ts from 'typescript';
import { isSavedAsUtf8 } from '../../compiler/files/encodings.js';
import { isInside, relativePath } from '../../compiler/files/paths.js';
import { realPathOf } from '../../compiler/files/virtual-files.js';
import { cached } from '../../compiler/project.js';
import { TEST_FILES } from '../../policy/files.js';
import type { Selection } from '../../session/selection.js';
import type { Tsconfig } from '../../session/tsconfigs.js';
import { guesses } from '../../taxonomy/guesses/index.js';

const HEADING = /^(?:#!.*|\s+|\/\/.*|\/\*[^]*?\*\/)*/;

const isTest = picomatch(TEST_FILES, { dot: true });

/** Whether a migration may change a file: it must be the project's own, not generated, and in UTF-8. */
export function writableIn({ root, owners }: Selection, config: Tsconfig): (file: ts.SourceFile) => boolean {
  const realRoot = realPathOf(root);
  return cached(({ fileName, text, isDeclarationFile }: ts.SourceFile): boolean => {
    if (!existsSync(fileName)) return true;
    // A file that no tsconfig includes or imports cannot be type-checked under its real options. A test has none: its
    // runner compiles it unchecked, so those of the code that it tests serve.
    const isChecked =
      owners.has(fileName) ||
      config.extraFiles?.ownFileNames.has(fileName) !== false ||
      isTest(relativePath(root, fileName));
    if (isDeclarationFile || !isChecked || !isInside(realRoot, realPathOf(fileName))) return false;
    const isGenerated =
      guesses.generatedPath.matches(relativePath(root, fileName)) ||
      guesses.generatedHeading.matches(HEADING.exec(text.slice(0, 2000))?.[0]);
    return !isGenerated && isSavedAsUtf8(fileName);
  });
}
