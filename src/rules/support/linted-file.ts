import type { ParserServicesWithTypeInformation, TSESLint, TSESTree } from '@typescript-eslint/utils';
import path from 'node:path';
import type ts from 'typescript';
import { isDamaged } from '../../compiler/files/encodings.js';
import { cached, projectOf, type Project } from '../../compiler/project.js';
import {
  allowsPlainErrors,
  allowsThrows,
  closestFault,
  type ActiveRules,
  type FaultOf,
  type Verdict,
} from '../../faults/verdict.js';
import { wantedEditsIn, type WantedEdits } from '../../policy/edits.js';
import { goesFirst, type OtherRule } from '../../policy/other-rules.js';
import { SETTINGS_KEY, type Policy } from '../../policy/policy.js';
import { policyRootOf } from '../../policy/root.js';
import { assertPolicy } from '../../policy/validate.js';
import type { Edit } from '../../rewrite/text/edits.js';
import { isDisabledIn } from './disable-comments.js';

type AnyContext = TSESLint.RuleContext<string, readonly unknown[]>;

/** A range of the TypeScript source. */
export interface Range {
  start: number;
  end: number;
}

/** A suggestion whose edit is worked out lazily, and may be unavailable. */
export type Offer<MessageId extends string> = readonly [
  id: MessageId,
  edit: Edit | undefined | false,
  data?: Record<string, string>,
];

/** The file that ESLint is linting, as the layers below see it. */
export class LintedFile {
  readonly wantedEdits: WantedEdits;
  private embedded: boolean | undefined;

  constructor(
    readonly project: Project,
    private readonly sourceCode: TSESLint.SourceCode,
    private readonly services: ParserServicesWithTypeInformation,
    private readonly running: ActiveRules,
    private readonly fileOnDisk: string,
    private readonly settings: Record<string, unknown>,
  ) {
    this.wantedEdits = wantedEditsIn(settings);
  }

  /** The TypeScript node for one of ESLint's. */
  readonly node: ParserServicesWithTypeInformation['esTreeNodeToTSNodeMap']['get'] = (node) =>
    this.services.esTreeNodeToTSNodeMap.get(node);

  /** The fault that a rule has to report of a subject, unless a closer one is reported. */
  faultOf<Subject, Faults extends Verdict<Subject>, Rule extends keyof Faults & string>(
    subject: Subject,
    verdict: Faults,
    rule: Rule,
  ): FaultOf<Faults[Rule]> | undefined {
    return closestFault(this.project, verdict, rule, subject, this.running);
  }

  /** Whether the config leaves to another plugin's rule the faults that both report. */
  leavesTo(rule: OtherRule): boolean {
    return goesFirst(this.settings, rule);
  }

  /** Whether a suggestion may write a `throw`. */
  get allowsThrows(): boolean {
    return allowsThrows(this.running);
  }

  /** Whether a suggestion may write a `throw` of a plain `Error`. */
  get allowsPlainErrors(): boolean {
    return allowsPlainErrors(this.running);
  }

  /** Whether a comment turns off the report on a throw. */
  isThrowDisabled(node: ts.Node): boolean {
    return isDisabledIn(this.sourceCode, node, this.locate(node).start);
  }

  /** Whether the script is only a part of the file, as in `.vue`, so that a template may use what it declares. */
  isEmbedded(near: ts.Node): boolean {
    return (this.embedded ??= near.getSourceFile().text !== this.sourceCode.text);
  }

  /** ESLint writes a fixed file back as UTF-8, which would damage one that it could not decode. */
  get mayBeEdited(): boolean {
    return !isDamaged(this.text, this.fileOnDisk);
  }

  get text(): string {
    return this.sourceCode.text;
  }

  /** How far ESLint's positions are ahead of TypeScript's, around a node. */
  private offsetAt(near: ts.Node): number {
    if (!this.isEmbedded(near)) return 0;
    for (let node = near; (node.parent as ts.Node | undefined) !== undefined; node = node.parent) {
      const estreeNode = this.services.tsNodeToESTreeNodeMap.get(node) as TSESTree.Node | undefined;
      if (estreeNode) return estreeNode.range[1] - node.end;
    }
    return 0;
  }

  /** Where to underline a node, or a range near it. */
  locate(node: ts.Node, range: Range = { start: node.getStart(), end: node.end }): TSESTree.SourceLocation {
    const offset = this.offsetAt(node);
    return {
      start: this.sourceCode.getLocFromIndex(range.start + offset),
      end: this.sourceCode.getLocFromIndex(range.end + offset),
    };
  }

  fix(near: ts.Node, edit: Edit | undefined | false): TSESLint.ReportFixFunction | undefined {
    if (!edit || !this.mayBeEdited) return undefined;
    const offset = this.offsetAt(near);
    const range: [number, number] = [edit.start + offset, edit.end + offset];
    // An edit must not reach from one script block into another.
    const from = Math.min(edit.start, near.getStart());
    const to = Math.max(edit.end, near.end);
    const isSameText =
      offset === 0 ||
      this.sourceCode.text.slice(from + offset, to + offset) === near.getSourceFile().text.slice(from, to);
    return isSameText ? (fixer) => fixer.replaceTextRange(range, edit.text) : undefined;
  }

  suggest<MessageId extends string>(
    near: ts.Node,
    offers: () => readonly Offer<MessageId>[],
  ): TSESLint.SuggestionReportDescriptor<MessageId>[] {
    return (this.wantedEdits === 'all' && this.mayBeEdited ? offers() : []).flatMap(([messageId, edit, data = {}]) => {
      const fix = this.fix(near, edit);
      return fix ? { messageId, data, fix } : [];
    });
  }
}

const policyIn = cached((settings: Record<string, unknown>): Policy => {
  const policy = settings[SETTINGS_KEY] ?? {};
  assertPolicy(policy);
  return policy;
});

/** Cached only for one run on a file, since in an editor config files can be added or removed. */
const policyRoots = new WeakMap<object, string>();

/** Undefined where the parser gave no type information. */
export function openFile(context: AnyContext, running: ActiveRules): LintedFile | undefined {
  const policy = policyIn(context.settings);
  const services = context.sourceCode.parserServices;
  if (!services?.program || !services.esTreeNodeToTSNodeMap) return undefined;
  // ESLint 10 has removed this method.
  const isEslint9 = 'getCwd' in (context as object);
  const root =
    policyRoots.get(context.sourceCode) ?? policyRootOf(path.dirname(context.filename), context.cwd, isEslint9);
  policyRoots.set(context.sourceCode, root);
  const project = projectOf(services.program, policy, root);
  const typed = services as ParserServicesWithTypeInformation;
  return new LintedFile(project, context.sourceCode, typed, running, context.physicalFilename, context.settings);
}
