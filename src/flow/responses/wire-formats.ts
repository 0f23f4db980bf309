import ts from 'typescript';
import { isOwnCode, isPlatformCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { declarationOfSymbol } from '../../compiler/symbols.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { awaitedType, typeOf } from '../../compiler/types.js';
import type { ResultType } from '../../results/recognise.js';
import type { Framework } from '../../taxonomy/frameworks/framework.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isReadByClient } from './interceptors.js';

/** Whether a Result survives serialisation, so that a client could check it. */
export function isPlainData({ library, failures }: ResultType): boolean {
  if (library) return !!library.templates?.isPlainData;
  const isMethod = ({ flags }: ts.Symbol): boolean => (flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor)) !== 0;
  return failures.every((member) => !member.isClass() && !member.getProperties().some(isMethod));
}

/** Whether a Result declares a method for itself, and does not only inherit that of every object. */
export function declares(project: Project, { failures }: ResultType, method: string, isOwn = false): boolean {
  return failures.some((member) =>
    member
      .getProperty(method)
      ?.declarations?.some((node) => (isOwn ? isOwnCode(project, node) : !isPlatformCode(project, node))),
  );
}

/** Whether a Result is the format in which the project means to answer its clients. */
export function isWireFormat(
  project: Project,
  value: ts.Node,
  result: ResultType,
  sender: Framework | undefined,
): boolean {
  if (declares(project, result, 'toJSON', true)) return true;
  if (!isPlainData(result)) return false;
  // A typed client has to check a plain Result before it can take the value.
  if (sender?.hasTypedClient) return true;
  // What a library's client has answered is no format of the project's, whatever its name.
  const isInstalled = (member: ts.Type): boolean => {
    const declaration = declarationOfSymbol(member.getSymbol());
    return !!declaration && !isOwnCode(project, declaration);
  };
  if (result.failures.every(isInstalled)) return isReadByClient(project, result);
  // A union that is only inferred from object literals is the body that its author wrote.
  const aliases = result.failures.map((member) =>
    ts.findAncestor(
      declarationOfSymbol(member.getSymbol()),
      (node) => ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node),
    ),
  );
  const written = awaitedType(project, typeOf(project, value)).aliasSymbol?.name;
  return (
    aliases.includes(undefined) ||
    [written, ...aliases.map((alias) => nameOf(alias?.name))].some((name) => guesses.wireFormat.matches(name)) ||
    isReadByClient(project, result)
  );
}
