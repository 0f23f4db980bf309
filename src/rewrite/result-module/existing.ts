import ts from 'typescript';
import { cached, type Project } from '../../compiler/project.js';
import { nodesNamed, nodesNamedInProject } from '../../compiler/references.js';
import { declarationOfSymbol, functionOf, isConstant, symbolOf } from '../../compiler/symbols.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { unwrappingOfParameter } from '../../flow/results/unwrapping.js';
import { resultAt } from '../../results/recognise.js';
import { idiomOfResult } from '../idioms/choose.js';
import type { Idiom } from '../idioms/idiom.js';
import { unlessRefused } from '../refusal.js';
import { canName } from '../text/file-writer.js';

export const OR_THROW = 'orThrow';

/** The idiom of a function's Result parameter, if the function only throws the failure or returns the value. */
function idiomRethrownBy(project: Project, fn: FunctionNode): Idiom | undefined {
  const [parameter] = fn.parameters;
  const result = parameter && unwrappingOfParameter(project, fn)?.value && resultAt(project, parameter);
  return result && unlessRefused(() => idiomOfResult(project, result, fn.getSourceFile()));
}

/** The project's functions called `orThrow` whose code shows that they do what the name says. */
const rethrowersOf = cached(
  (project: Project): { symbol: ts.Symbol; idiom: Idiom; home: ts.SourceFile | undefined }[] =>
    nodesNamedInProject(project, OR_THROW).flatMap((name) => {
      const { parent } = name;
      const statement = isConstant(parent)
        ? parent.parent.parent
        : ts.isFunctionDeclaration(parent)
          ? parent
          : undefined;
      const isTopLevel =
        statement && ts.isSourceFile(statement.parent) && (parent as ts.NamedDeclaration).name === name;
      const fn = isTopLevel && ts.isIdentifier(name) ? functionOf(project, name) : undefined;
      const symbol = fn && symbolOf(project, name);
      const idiom = fn && idiomRethrownBy(project, fn);
      return symbol && idiom
        ? { symbol, idiom, home: unwrappingOfParameter(project, fn)?.translator?.fn.getSourceFile() }
        : [];
    }),
);

/** The project's own `orThrow` that throws a Result's failure as it is, if a file can use one. */
export function existingRethrower(project: Project, idiom: Idiom, file: ts.SourceFile): ts.Symbol | undefined {
  return rethrowersOf(project).find(
    (each) => !each.home && each.idiom.id === idiom.id && canName(project, file, each.symbol),
  )?.symbol;
}

/** The Result that the `orThrow` beside a `toHttpError` takes, if there is one. */
export function idiomOfRethrowerIn(project: Project, file: ts.SourceFile): Idiom | undefined {
  return rethrowersOf(project).find(
    ({ home, symbol }) => home === file && declarationOfSymbol(symbol)?.getSourceFile() === file,
  )?.idiom;
}

/** The module of `toHttpError` whose `orThrow` a file imports. */
export function translatingRethrowerImportedBy(project: Project, file: ts.SourceFile): ts.SourceFile | undefined {
  const imported = nodesNamed(file, OR_THROW).flatMap(
    (name) => (ts.isImportSpecifier(name.parent) && symbolOf(project, name)) || [],
  );
  return rethrowersOf(project).find(({ symbol }) => imported.includes(symbol))?.home;
}
