import { isUtf8 } from 'node:buffer';
import { readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type ts from 'typescript';
import { isInside } from '../../compiler/modules.js';
import { cached } from '../../compiler/project.js';
import { withReferences, type Tsconfig } from '../workspace/tsconfigs.js';

const GENERATED_PATH = /(^|\/)(node_modules|generated|__generated__)\/|\.(gen|generated)\.\w+$/;
const GENERATED_MARK =
  /@generated\b|\bdo not (edit|modify)\b|\bauto-?generated\b|\b(automatically|code|was|is) generated\b/i;
const HEADING = /^(?:#!.*|\s+|\/\/.*|\/\*[^]*?\*\/)*/;

/** Tells the files that a migration may change: the project's own, written by hand, in UTF-8. */
export function writableIn(root: string, config: Tsconfig): (file: ts.SourceFile) => boolean {
  const realRoot = realpathSync(root);
  const own = new Set(config.parsed.fileNames);
  const referenced = new Set(withReferences([config.path]).flatMap(({ parsed }) => parsed.fileNames));
  return cached(({ fileName, text, isDeclarationFile }: ts.SourceFile): boolean => {
    if (
      isDeclarationFile ||
      config.guests?.hosts.has(fileName) === false ||
      (referenced.has(fileName) && !own.has(fileName)) ||
      !isInside(realRoot, realpathSync(fileName))
    )
      return false;
    const isGenerated =
      GENERATED_PATH.test(path.relative(root, fileName).replaceAll('\\', '/')) ||
      GENERATED_MARK.test(HEADING.exec(text.slice(0, 2000))?.[0] ?? '');
    return !isGenerated && isUtf8(readFileSync(fileName));
  });
}
