import ts from 'typescript';
import { isOwnCode, isPlatformCode } from '../compiler/packages.js';
import { cachedInProject, type Project } from '../compiler/project.js';
import { declarationOf } from '../compiler/symbols.js';
import {
  dottedName,
  findOwn,
  isAssignment,
  isFunctionLiteral,
  nameOf,
  receiverOf,
  returnedExpressions,
  someNode,
  unwrap,
  unwrapAwaited,
} from '../compiler/syntax.js';
import {
  awaitedType,
  isNullish,
  isThenable,
  membersOf,
  presentMembersOf,
  typeArgumentsOf,
  typeOf,
} from '../compiler/types.js';
import { isFailureTap, isRecovery, libraryMember } from '../results/operations.js';
import { resultAt, resultOf } from '../results/recognise.js';

const MAX_NESTING = 3;

/** Whether a declared return type can turn out to be a Result, or a list or a promise of Results. */
function mayBeResult(project: Project, declared: ts.Type, depth: number): boolean {
  return (declared.isUnion() ? declared.types : [declared]).some((type) => {
    if (type.flags & ts.TypeFlags.Instantiable) return !(type.flags & ts.TypeFlags.StringLike);
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return false;
    if (type.isIntersection() || resultOf(project, declared)) return true;
    const isContainer = project.checker.isArrayLikeType(type) || isThenable(project, type);
    const isMapped = ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0;
    const inner = isContainer && depth < MAX_NESTING ? typeArgumentsOf(project, type) : [];
    return isMapped || inner.some((argument) => mayBeResult(project, argument, depth + 1) || isSettlement(argument));
  });
}

function isSettlement(type: ts.Type): boolean {
  return type.aliasSymbol?.name === 'PromiseSettledResult';
}

const someSignatureMayGiveResult = cachedInProject((project: Project, callee: ts.Type): boolean =>
  presentMembersOf(project, callee)
    .flatMap((member) => member.getCallSignatures())
    .some((signature) => mayBeResult(project, signature.getReturnType(), 0)),
);

/** The platform's functions that make a Result, or a list of them, out of a callback's. The rest only move one about. */
const PRODUCING_PLATFORM_CALLS = /^(map|flatMap|from|fromAsync|all|allSettled|race|any|then|catch|finally|call|apply)$/;
/** Methods that give nothing back wherever they are found, so that their receiver need not be typed. */
const GIVES_NOTHING =
  /^(push|unshift|splice|sort|forEach|includes|startsWith|endsWith|indexOf|join|toString|toLowerCase|toUpperCase|trim|slice|split|isArray|on|once|off|(add|remove)(Event)?Listener|removeAllListeners|log|debug|trace|warn|info)$/;

/** Whether a call can give a Result. It asks for the callee's type only, which costs far less than the call's. */
export function mayGiveResult(project: Project, call: ts.CallExpression): boolean {
  const callee = unwrap(call.expression);
  const isMethod = ts.isPropertyAccessExpression(callee);
  if (callee.kind === ts.SyntaxKind.SuperKeyword || callee.kind === ts.SyntaxKind.ImportKeyword) return false;
  if (
    isMethod &&
    (GIVES_NOTHING.test(callee.name.text) || /^(console|Object|Math|JSON|Number|Date)\./.test(dottedName(callee) ?? ''))
  ) {
    return false;
  }
  return someSignatureMayGiveResult(project, typeOf(project, callee));
}

function hasEffect(project: Project, callback: ts.Expression): boolean {
  const fn = unwrap(callback);
  if (ts.isObjectLiteralExpression(fn)) return true;
  if (isFunctionLiteral(fn) && findOwn(fn.body, ts.isExpressionStatement).length > 0) return true;
  const returned = typeOf(project, fn)
    .getCallSignatures()
    .map((signature) => awaitedType(project, signature.getReturnType()));
  const givesNothing = (type: ts.Type): boolean =>
    membersOf(project, type).every((part) => isNullish(part) || part.flags & ts.TypeFlags.Never);
  // `(e) => errors.push(e)` and `(e) => res.send(e)` give something back, and are still there for their effect.
  const isAction = isFunctionLiteral(fn) && !ts.isBlock(fn.body) && isActionCall(unwrap(fn.body));
  return isAction || returned.some(givesNothing);
}

function isActionCall(body: ts.Expression): boolean {
  return (
    isAssignment(body) ||
    (ts.isCallExpression(body) &&
      receiverOf(body) !== undefined &&
      body.arguments.length > 0 &&
      !/^(from|of|create|wrap|to[A-Z]\w*|stringify)$/.test(nameOf(body.expression) ?? ''))
  );
}

/** The steps of a method chain or a `pipe`, last first. */
export function stepsOf(call: ts.CallExpression): ts.CallExpression[] {
  const steps: ts.CallExpression[] = [];
  for (let link: ts.Expression | undefined = call; link && ts.isCallExpression(link);) {
    const piped =
      nameOf(link.expression) === 'pipe' ? link.arguments.map(unwrap).filter(ts.isCallExpression).reverse() : [link];
    steps.push(...piped);
    const receiver: ts.Expression | undefined = receiverOf(link);
    link = receiver && unwrapAwaited(receiver);
  }
  return steps;
}

/** Whether a chain ends by recovering, or by giving the failure to a callback for its effect. */
export function endsByHandlingFailure(project: Project, call: ts.CallExpression): boolean {
  for (const step of stepsOf(call)) {
    if (isRecovery(project, step)) return true;
    const callback = step.arguments.at(-1);
    if (callback && isFailureTap(project, step)) return hasEffect(project, callback);
    // These cannot add a failure after the one that was seen.
    if (!/^(map|andTee|tap|inspect|onSuccess|ifRight|catch|finally|run)$/.test(nameOf(step.expression) ?? ''))
      return false;
  }
  return false;
}

/** Whether a call only gives back a Result that exists already: from a container, as `this`, or after looking at it. */
export function passesOldResult(project: Project, call: ts.CallExpression): boolean {
  const name = nameOf(call.expression) ?? '';
  const declaration = declarationOf(project, call.expression);
  const [first] = call.arguments;
  if (name === 'then' && first && isFunctionLiteral(first)) {
    const parameter = nameOf(first.parameters[0]?.name);
    return returnedExpressions(first).some((value) => ts.isIdentifier(value) && value.text === parameter);
  }
  if (declaration && isPlatformCode(project, declaration)) {
    const gathersOld =
      /^(all|allSettled|race|any)$/.test(name) && first !== undefined && !someNode(first, ts.isCallExpression);
    return !PRODUCING_PLATFORM_CALLS.test(name) || (gathersOld && ts.isArrayLiteralExpression(first));
  }
  if (declaration && ts.isFunctionLike(declaration) && declaration.type?.kind === ts.SyntaxKind.ThisType) {
    return !libraryMember(project, call.expression);
  }
  // The project's own function, given a Result, may well be what checks it.
  const isOwnHelper = declaration !== undefined && isOwnCode(project, declaration) && name !== 'pipe';
  return isOwnHelper && call.arguments.some((argument) => resultAt(project, argument));
}
