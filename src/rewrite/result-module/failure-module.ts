import path from 'node:path';
import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { manifestOf, type Manifest } from '../../compiler/files/packages.js';
import { cached, type Project } from '../../compiler/project.js';
import { contains } from '../../compiler/syntax/traversal.js';
import { translatorsOf, type Translator } from '../../flow/plain-failures/to-http-error.js';
import { isReplaced } from '../../flow/values/modules.js';
import { isKnownWritable, type Scope } from '../plan/scope.js';
import { spansFiles } from '../plan/strategies.js';
import { canImport } from '../text/imports.js';
import { specifierFor } from '../text/specifiers.js';
import { blankModuleLike, styleOf } from '../text/style.js';
import { FAILURE_STEMS, freePathAmong, sourcesOfPackage } from './places.js';
// Each package that has plain failures has one module with their `toHttpError`. It is apart from the Result module,
// since it imports the framework, and the services must not.

export function translatorIn(project: Project, file: ts.SourceFile): Translator | undefined {
  return translatorsOf(project).find(({ fn }) => fn.getSourceFile() === file);
}

export function canImportFrom(project: Project, user: ts.SourceFile, home: ts.SourceFile): boolean {
  return (
    user === home ||
    (canImport(user) && !styleOf(user).isJavaScript && specifierFor(project, user, home.fileName) !== undefined)
  );
}

function newModuleFor(project: Project, scope: Scope, user: ts.SourceFile): ts.SourceFile | undefined {
  const { resultModule } = scope;
  const sources = sourcesOfPackage(project, user).filter(
    (file) => isKnownWritable(scope, file) && !styleOf(file).isJavaScript,
  );
  const isChosenHere =
    resultModule !== undefined && manifestOf(project, resultModule) === manifestOf(project, user.fileName);
  const place = { stems: FAILURE_STEMS, folder: isChosenHere ? path.dirname(resultModule) : undefined };
  const fileName =
    sources.length > 0
      ? freePathAmong(project, sources, [user], resultModule === undefined ? [] : [resultModule], place)
      : undefined;
  return fileName === undefined ? undefined : blankModuleLike(user, fileName);
}

const newModules = cached<Scope, Map<Manifest | undefined, ts.SourceFile | undefined>>(() => new Map());

/** The module with the `toHttpError` for the throws of a file: a blank placeholder if a migration has to make it. */
export function failureModuleFor(project: Project, scope: Scope, user: ts.SourceFile): ts.SourceFile | undefined {
  const manifest = manifestOf(project, user.fileName);
  const existing = translatorsOf(project)
    .map(({ fn }) => fn.getSourceFile())
    .find((file) => manifestOf(project, file.fileName) === manifest && !isReplaced(project, file));
  if (!canImport(user) || styleOf(user).isJavaScript) return undefined;
  return (
    existing ??
    (spansFiles(scope.strategy)
      ? getOrCreate(newModules(scope), manifest, () => newModuleFor(project, scope, user))
      : undefined)
  );
}

export const FAILURE_TYPE = 'Failure';

/** The names of the declarations that list a module's codes. */
export const CODE_TYPES = { all: 'FailureCode', named: 'MessageCode' };

export const COMMENTS = {
  type: '/** An expected failure, as plain data. Its `code` tells it from the others. */',
  translator: '/** Makes the error that a failure stands for, to throw it or hand it over. */',
};

/** The statements of a module that are written again when it gains a case. */
export function generatedStatementsOf({ fn, statusTable }: Translator): ts.Statement[] {
  const types = [FAILURE_TYPE, ...Object.values(CODE_TYPES)];
  return fn
    .getSourceFile()
    .statements.filter(
      (statement) =>
        statement === fn ||
        (!!statusTable && contains(statement, statusTable)) ||
        (ts.isTypeAliasDeclaration(statement) && types.includes(statement.name.text)),
    );
}

/** Whether a migration can add a case to a module's `toHttpError`, and lose nothing that a person has added. */
export function canGrow(project: Project, scope: Scope, home: ts.SourceFile): boolean {
  if (!spansFiles(scope.strategy)) return false;
  const translator = translatorIn(project, home);
  if (!translator) return true;
  const statements = generatedStatementsOf(translator);
  const [first] = statements;
  const areTogether = statements.every(
    (statement, index) => first && home.statements[home.statements.indexOf(first) + index] === statement,
  );
  const text = home.text.slice(first?.getStart(), statements.at(-1)?.end);
  const hasOnlyOwnComments = !/\/[/*]/.test(
    Object.values(COMMENTS).reduce((rest, comment) => rest.replace(comment, ''), text),
  );
  return isKnownWritable(scope, home) && areTogether && hasOnlyOwnComments;
}
