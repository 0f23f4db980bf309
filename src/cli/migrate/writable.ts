import { isUtf8 } from 'node:buffer';
import { readFileSync, realpathSync } from 'node:fs';
import type ts from 'typescript';
import { isInside, relativePath } from '../../compiler/files.js';
import { cached } from '../../compiler/project.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { withReferences, type Tsconfig } from '../workspace/tsconfigs.js';

const HEADING = /^(?:#!.*|\s+|\/\/.*|\/\*[^]*?\*\/)*/;

/** Tells the files that a migration may change: the project's own, written by hand, in UTF-8. */
export function writableIn(root: string, config: Tsconfig): (file: ts.SourceFile) => boolean {
  const realRoot = realpathSync(root);
  const own = new Set(config.parsed.fileNames);
  const referenced = new Set(withReferences([config.path]).flatMap(({ parsed }) => parsed.fileNames));
  return cached(({ fileName, text, isDeclarationFile }: ts.SourceFile): boolean => {
    if (
      isDeclarationFile ||
      config.extraFiles?.ownFileNames.has(fileName) === false ||
      (referenced.has(fileName) && !own.has(fileName)) ||
      !isInside(realRoot, realpathSync(fileName))
    )
      return false;
    const isGenerated =
      guesses.generatedPath.matches(relativePath(root, fileName)) ||
      guesses.generatedHeading.matches(HEADING.exec(text.slice(0, 2000))?.[0]);
    return !isGenerated && isUtf8(readFileSync(fileName));
  });
}
