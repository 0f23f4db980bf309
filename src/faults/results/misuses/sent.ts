import ts from 'typescript';
import { isPlatformCode } from '../../../compiler/files/packages.js';
import type { Project } from '../../../compiler/project.js';
import { asConstant, staticValue } from '../../../compiler/static-values.js';
import { declarationOf } from '../../../compiler/symbols.js';
import { isInvocation } from '../../../compiler/syntax/calls.js';
import { regionAround } from '../../../compiler/syntax/control.js';
import { isFunctionLiteral, unwrap } from '../../../compiler/syntax/nodes.js';
import { contains, visitOwn } from '../../../compiler/syntax/traversal.js';
import { presentMembersOf, typeOf } from '../../../compiler/types.js';
import { isSentToClient, valuesPossiblySentBy } from '../../../flow/catching/http/responses.js';
import { interceptsResults } from '../../../flow/responses/interceptors.js';
import { isWireFormat } from '../../../flow/responses/wire-formats.js';
import { apiOf, entryFor } from '../../../taxonomy/frameworks/lookup.js';
import { placesForStatus } from '../../../taxonomy/own-errors/answered-status.js';
import { isStringify, uncheckedResultsIn, type MisplacedResult } from './misplaced.js';

/** Whether the code that leads to a node may give the response a status that is no success. */
export function maySetFailingStatus(project: Project, sender: ts.Node): boolean {
  const isFailing = (status: ts.Expression): boolean => {
    const value = asConstant(staticValue(project, status))?.value;
    if (value !== undefined) return typeof value === 'number' && value >= 400;
    return (
      !isFunctionLiteral(status) &&
      presentMembersOf(project, typeOf(project, status)).every(({ flags }) => flags & ts.TypeFlags.NumberLike)
    );
  };
  const statement = ts.findAncestor(sender, ts.isStatement) ?? sender;
  let isSet = false;
  visitOwn(regionAround(sender), (node) => {
    const own = ts.findAncestor(node, ts.isStatement);
    const leadsThere = contains(statement, node) || (!!own && node.pos < sender.pos && contains(own.parent, sender));
    isSet ||= leadsThere && !ts.isReturnStatement(node) && placesForStatus(node).some(isFailing);
  });
  return isSet;
}

/** The Results that a call or an assignment sends as the body of a response, or in one. */
export function resultsSentBy(project: Project, sender: ts.Node): MisplacedResult[] {
  // The other arguments are a status or options.
  const [given] = valuesPossiblySentBy(sender);
  const text = given && unwrap(given);
  const body = text && isStringify(project, text) ? text.arguments[0] : given;
  const found = body ? uncheckedResultsIn(project, body, true) : [];
  if (!given || found.length === 0 || !isSentToClient(project, given)) return [];
  const sink = isInvocation(sender) ? sender.expression : (sender as ts.BinaryExpression).left;
  const api = apiOf(project, sink);
  const isError =
    entryFor(api, ({ errors }) => errors) !== undefined &&
    !isPlatformCode(project, declarationOf(project, sink) ?? sink);
  if (isError || maySetFailingStatus(project, sender) || (api && interceptsResults(project, api.framework))) return [];
  return found
    .filter(([value, result]) => !isWireFormat(project, value, result, api?.framework))
    .map(([node]) => ({ place: 'body', node }));
}
