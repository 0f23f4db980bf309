import path from 'node:path';
import ts from 'typescript';
import { getOrCreate } from '../../../compiler/collections.js';
import { installedFolder, packageNameIn } from '../../../compiler/files/packages.js';
import { cached, type Project } from '../../../compiler/project.js';
import { asConstant, staticValue } from '../../../compiler/static-values.js';
import { propertyValue } from '../../../compiler/syntax/nodes.js';
import { propertyType } from '../../../compiler/types.js';
import type { ErrorTest } from '../../../flow/catching/conditions/formulas.js';
import { failureCodeOf } from '../../../flow/plain-failures/codes.js';
import { messageTestOf, outcomeForMessage } from '../../../flow/plain-failures/messages.js';
import {
  constructionAt,
  isSameRecipe,
  messagePatternOf,
  type Construction,
} from '../../../flow/plain-failures/recipes.js';
import { errorOfCode, translatorsOf, type Translator } from '../../../flow/plain-failures/to-http-error.js';
import type { ThrowSite } from '../../../flow/throwing/throw-sites.js';
import { errorsOf, extendsError, type ErrorValue } from '../../../taxonomy/errors.js';
import { canGrow, failureModuleFor, translatorIn } from '../../result-module/failure-module.js';
import type { Scope } from '../scope.js';
import { spansFiles } from '../strategies.js';
import type { FailureClass, PlainFailure } from './failure-class.js';
function failureClassOf(
  project: Project,
  plain: PlainFailure,
  error: ErrorValue | undefined,
): FailureClass | undefined {
  const symbol = error?.symbol;
  return symbol && { type: project.checker.getDeclaredTypeOfSymbol(symbol), symbol, error, isClassKnown: true, plain };
}

/** Whether a module's `toHttpError` makes the error of a construction, or can be given a case that does. */
function canTranslate(
  project: Project,
  scope: Scope,
  home: ts.SourceFile,
  code: string,
  { recipe, cause }: Construction,
): boolean {
  const known = translatorIn(project, home)?.cases.get(code);
  if (known && !(known.recipe && isSameRecipe(known.recipe, recipe))) return false;
  if (known && (known.passesCause || !cause)) return true;
  const isInstalled =
    !recipe.library || installedFolder(packageNameIn(recipe.library.module), path.dirname(home.fileName)) !== undefined;
  return isInstalled && canGrow(project, scope, home);
}

const ofThrows = cached<Scope, Map<ts.Node, FailureClass | undefined>>(() => new Map());

/** The plain failure that a throw can become. */
export function plainFailureThrownAt(
  project: Project,
  scope: Scope,
  { node, value }: ThrowSite,
): FailureClass | undefined {
  return getOrCreate(ofThrows(scope), node, () => {
    const mayTranslate = !scope.keepsErrors && (spansFiles(scope.strategy) || translatorsOf(project).length > 0);
    const construction = mayTranslate && value ? constructionAt(project, value) : undefined;
    const code = construction && failureCodeOf(project, construction);
    const home = code === undefined ? undefined : failureModuleFor(project, scope, node.getSourceFile());
    if (!construction || code === undefined || !home || !canTranslate(project, scope, home, code, construction))
      return undefined;
    const message = messagePatternOf(project, construction.message);
    const plain = { code, recipe: construction.recipe, message, home, thrown: { node, construction } };
    return failureClassOf(project, plain, errorsOf(project, construction.call)[0]);
  });
}

const returned = cached<Translator, Map<ts.Node | string, FailureClass | undefined>>(() => new Map());

function returnedFailure(
  project: Project,
  translator: Translator,
  code: string,
  literal?: ts.Expression,
): FailureClass | undefined {
  return getOrCreate(returned(translator), literal ?? code, () => {
    const recipe = translator.cases.get(code)?.recipe;
    const message = messagePatternOf(project, recipe && propertyValue(literal, 'message'));
    const plain = { code, recipe, message, home: translator.fn.getSourceFile() };
    const failure = failureClassOf(project, plain, errorOfCode(project, translator, code, literal ?? translator.fn));
    return failure && { ...failure, isClassKnown: recipe !== undefined };
  });
}

/** The plain failure that some code puts into a Result already. */
export function plainFailureReturnedAs(
  project: Project,
  translator: Translator | undefined,
  error: ts.Expression,
): FailureClass | undefined {
  const code = propertyValue(error, 'code');
  return translator && code && ts.isStringLiteralLike(code)
    ? returnedFailure(project, translator, code.text, error)
    : undefined;
}

/** The code of a type like `{ code: 'not_found' }`, which is no error. */
export function codeOfPlainType(project: Project, type: ts.Type): string | undefined {
  const code = extendsError(project, type.getSymbol()) ? undefined : propertyType(project, type, 'code');
  return code?.isStringLiteral() ? code.value : undefined;
}

export function plainFailureOfType(
  project: Project,
  translator: Translator | undefined,
  type: ts.Type,
): FailureClass | undefined {
  const code = translator && codeOfPlainType(project, type);
  return translator && code !== undefined ? returnedFailure(project, translator, code) : undefined;
}

/** The library's member of an error that holds its status, as a value. */
export function statusMemberOf({ recipe }: PlainFailure, key: string | undefined): string | number | undefined {
  return key !== undefined && recipe?.library?.statusMembers?.includes(key) ? recipe.status : undefined;
}

/** The outcome of a test of a plain failure's message or status. No code can have changed those on its way. */
export function outcomeForPlainFailure(project: Project, plain: PlainFailure, test: ErrorTest): boolean | undefined {
  const ofMessage = messageTestOf(project, test);
  if (ofMessage) return outcomeForMessage(plain.message, ofMessage);
  if (test.kind !== 'equals') return undefined;
  const actual = statusMemberOf(plain, test.key);
  const wanted = asConstant(staticValue(project, test.value))?.value;
  return actual === undefined || wanted === undefined ? undefined : actual === wanted;
}
