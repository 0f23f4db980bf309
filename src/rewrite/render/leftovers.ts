import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isVariableReference, referencesTo } from '../../compiler/references.js';
import { contains, findAll } from '../../compiler/syntax/traversal.js';
import { isVisibleOutsideFile } from '../../compiler/uses.js';
import { rootOf } from '../plan/points.js';
import { refuse } from '../refusal.js';
import type { FileWriter } from '../text/file-writer.js';
import { bindingsOf } from '../text/imports.js';
import { importsOf } from '../text/module-paths.js';

/** A reference's declaration in this file. For an imported name, that is the import itself. */
function localDeclarationOf({ checker }: Project, reference: ts.Identifier): ts.Declaration | undefined {
  const { parent } = reference;
  const symbol = ts.isShorthandPropertyAssignment(parent)
    ? checker.getShorthandAssignmentValueSymbol(parent)
    : checker.getSymbolAtLocation(reference);
  return symbol?.declarations?.[0];
}

function wordsIn(code: string): string[] {
  return code.replace(/^\s*\/\/.*|\/\*[^]*?\*\//gm, '').match(/[\p{ID_Continue}$]+/gu) ?? [];
}

/** Removes the imports that a rewrite leaves unused. Refuses if another unused name would be a compiler error. */
export function tidyUnusedNames(writer: FileWriter, rewritten: ReadonlyMap<ts.Node, string>): void {
  const { project, file } = writer;
  const { noUnusedLocals, noUnusedParameters } = project.program.getCompilerOptions();
  const wordsByRoot = new Map([...rewritten].map(([root, code]) => [root, wordsIn(code)]));
  const allWords = new Set([...wordsByRoot.values()].flat());
  const imported = new Map(
    importsOf(file)
      .flatMap(bindingsOf)
      .map((binding) => [binding.name?.text, binding]),
  );
  for (const [root, words] of wordsByRoot) {
    for (const [name, reference] of new Map(findAll(root, isVariableReference).map((node) => [node.text, node]))) {
      const isLastMention = words.indexOf(name) === words.lastIndexOf(name);
      const declared: ts.NamedDeclaration | undefined = isLastMention
        ? localDeclarationOf(project, reference)
        : undefined;
      if (
        declared?.getSourceFile() !== file ||
        !declared.name ||
        !ts.isIdentifier(declared.name) ||
        ts.isCatchClause(declared.parent)
      )
        continue;
      const isUnused = contains(root, declared)
        ? words.includes(name)
        : !allWords.has(name) && referencesTo(project, declared.name).every((use) => rewritten.has(rootOf(use)));
      const binding = imported.get(name);
      const isChecked = ts.isParameter(declared) ? noUnusedParameters : noUnusedLocals;
      if (isUnused && binding === declared) writer.imports.removals.add(binding);
      else if (isUnused && isChecked && !isVisibleOutsideFile(project, declared))
        refuse({ id: 'unused-name', name }, root);
    }
  }
}
