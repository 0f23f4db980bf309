import ts from 'typescript';
import { referencesTo, spellingsOf } from '../../compiler/references.js';
import { contains } from '../../compiler/syntax.js';
import { isVisibleOutsideFile } from '../../compiler/uses.js';
import { rootOf } from '../plan/points.js';
import { refuse } from '../refusal.js';
import type { FileWriter } from '../text/file-writer.js';
import { bindingsOf, type Binding } from '../text/imports.js';
import { importsOf } from '../text/module-paths.js';
import { isDeclaredName, namesReferencedIn } from '../text/names.js';

/** Finds the names whose last use a rewrite has removed. An import goes with it; anything else may not compile. */
export function tidyUnusedNames(writer: FileWriter, rewritten: ReadonlyMap<ts.Node, string>): void {
  const { project, file } = writer;
  const { noUnusedLocals, noUnusedParameters } = project.program.getCompilerOptions();
  const wordsByRoot = new Map(
    [...rewritten].map(([root, code]) => [
      root,
      code.replace(/\/\/.*|\/\*[^]*?\*\//g, '').match(/[\p{ID_Continue}$]+/gu) ?? [],
    ]),
  );
  const allWords = new Set([...wordsByRoot.values()].flat());
  for (const [root, words] of wordsByRoot) {
    for (const name of namesReferencedIn(root)) {
      const declarations = spellingsOf(file, name).filter(isDeclaredName);
      const inside = declarations.filter((declaration) => contains(root, declaration));
      const isGoneInside =
        inside.length === 1 &&
        words.filter((word) => word === name).length === 1 &&
        !ts.isCatchClause(inside[0]?.parent.parent ?? root);
      const isUnused = (declaration: ts.Identifier): boolean =>
        !allWords.has(name) && referencesTo(project, declaration).every((use) => rewritten.has(rootOf(use)));
      for (const declaration of isGoneInside
        ? inside
        : declarations.filter((each) => !inside.includes(each) && isUnused(each))) {
        const binding: Binding | undefined = importsOf(file)
          .flatMap(bindingsOf)
          .find((each) => each.name === declaration);
        const isChecked = ts.isParameter(declaration.parent) ? noUnusedParameters : noUnusedLocals;
        if (binding) writer.imports.removals.add(binding);
        else if (isChecked && !isVisibleOutsideFile(project, declaration.parent as ts.NamedDeclaration))
          refuse(`\`${name}\` would be left unused`, root);
      }
    }
  }
}
