import ts from 'typescript';
import { isOwnCode } from './files/packages.js';
import type { Project } from './project.js';
import {
  ABSENT,
  operandsOf,
  staticReturnValue,
  staticTruth,
  staticValue,
  valueOfVariable,
  type Frame,
  type Operand,
  type StaticValue,
} from './static-values.js';
import { constructorOf } from './symbols.js';
import { isStatic } from './syntax/classes.js';
import { conditionOfBranch } from './syntax/control.js';
import { dottedName, isAssignment, isFunctionNode, nameOf } from './syntax/nodes.js';
import { findOwn } from './syntax/traversal.js';
import { lineageOf } from './types.js';

/** One class of an inheritance chain, with the call frame of its constructor. */
export interface Layer {
  symbol: ts.Symbol;
  declaration: ts.ClassLikeDeclaration | undefined;
  frame: Frame;
}

/** The arguments that a class passes to its base: those of its `super` call, or its own if it has no constructor. */
function argumentsForBase({ declaration, frame }: Layer): readonly Operand[] | undefined {
  if (!declaration?.members.some(ts.isConstructorDeclaration)) return frame.given;
  const calls = frame.fn ? findOwn(frame.fn.body, ts.isCallExpression) : [];
  const [call, ...others] = calls.filter(({ expression }) => expression.kind === ts.SyntaxKind.SuperKeyword);
  return call && others.length === 0 ? operandsOf(call, frame) : undefined;
}

/** An object's state after construction, evaluated statically from the constructors and their arguments. */
export class Instance {
  /** The object's class and its base classes, nearest first. */
  readonly layers: Layer[] = [];

  /** @param given The constructor's arguments, where they are known. */
  constructor(
    private readonly project: Project,
    symbol: ts.Symbol,
    given: readonly Operand[] | undefined,
  ) {
    const member: Frame['member'] = (key, depth) => this.member(key, depth);
    for (const each of lineageOf(project, symbol)) {
      const declaration = each.declarations?.find(ts.isClassLike);
      const derived = this.layers.at(-1);
      const fn = declaration && constructorOf(declaration);
      this.layers.push({
        symbol: each,
        declaration,
        frame: { fn, given: derived ? argumentsForBase(derived) : given, member },
      });
    }
  }

  /** Whether a statement of a constructor runs. */
  private runs(node: ts.Node, frame: Frame, depth: number): boolean | undefined {
    if (node.parent === frame.fn) return true;
    const branch = conditionOfBranch(node);
    if (!branch) return ts.isBlock(node.parent) ? this.runs(node.parent, frame, depth) : undefined;
    const truth = staticTruth(this.project, branch.condition, frame, depth);
    return truth === undefined ? undefined : truth === branch.truth && this.runs(node.parent, frame, depth);
  }

  /** The value that one class gives a member. Null if the class does not set it, undefined if the value is unknown. */
  private setBy({ declaration, frame }: Layer, key: string, depth: number): StaticValue | null | undefined {
    const { project } = this;
    const { fn } = frame;
    const assignments = (fn ? findOwn(fn.body, isAssignment) : []).filter(
      ({ left }) => dottedName(left) === `this.${key}`,
    );
    for (const { parent, right } of assignments.reverse()) {
      const runs = this.runs(parent, frame, depth);
      if (runs !== false) return runs && staticValue(project, right, frame, depth + 1);
    }
    const parameter = fn?.parameters.find(
      (each) => ts.isParameterPropertyDeclaration(each, fn) && each.name.text === key,
    );
    if (parameter) return valueOfVariable(project, parameter, frame, depth);
    const member = declaration?.members.find((each) => nameOf(each.name) === key && !isStatic(each));
    if (member && ts.isGetAccessor(member) && isFunctionNode(member))
      return staticReturnValue(project, { fn: member, member: frame.member }, depth);
    const initializer = member && ts.isPropertyDeclaration(member) ? member.initializer : undefined;
    return initializer ? staticValue(project, initializer, frame, depth + 1) : null;
  }

  /** The value of a member that the project's own classes set. */
  member(key: string, depth = 0): StaticValue | undefined {
    for (const layer of this.layers) {
      const known =
        layer.declaration && isOwnCode(this.project, layer.declaration) ? this.setBy(layer, key, depth) : null;
      if (known !== null) return known;
    }
    return ABSENT;
  }

  /** The names of the members that the project's own classes declare. */
  get keys(): string[] {
    const [own] = this.layers;
    const members = own ? this.project.checker.getDeclaredTypeOfSymbol(own.symbol).getProperties() : [];
    return members
      .filter(({ declarations }) => declarations?.some((each) => isOwnCode(this.project, each)))
      .map(({ name }) => name);
  }
}
