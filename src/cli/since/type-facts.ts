import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { isOwnCode } from '../../compiler/files/packages.js';
import { declarationsAt } from '../../compiler/members.js';
import { cached, projectOf, type Project } from '../../compiler/project.js';
import { nodesNamed } from '../../compiler/references.js';
import { TypeComparer } from '../../compiler/same-types.js';
import { symbolOf } from '../../compiler/symbols.js';
import { typesOfSymbol } from '../../session/affected-files.js';
import { Declaration, declarationsOfStatement, isMemberMention } from './declarations.js';

/** The programs of a project that has been linted. */
export interface OpenPrograms {
  after: ts.Program;
  before: () => ts.Program;
  /** Whether a file belongs to that project. */
  has: (fileName: string) => boolean;
  /** The files whose declarations may have another type now. */
  affected: ReadonlySet<string>;
}

/** The declarations of a program's own copy of a file, by their keys. */
const declarationsByKey = cached((file: ts.SourceFile): Map<string, Declaration[]> => {
  const byKey = new Map<string, Declaration[]>();
  for (const declaration of file.statements.flatMap(declarationsOfStatement))
    append(byKey, declaration.key, declaration);
  return byKey;
});

function versionsIn({ program }: Project, { fileName, key }: Declaration): Declaration[] {
  const file = program.getSourceFile(fileName);
  return (file && declarationsByKey(file).get(key)) ?? [];
}

/** The types that a declaration gives its name. Undefined where it has not exactly one name. */
function typesOf(project: Project, declaration: Declaration): ts.Type[] | undefined {
  const [version] = versionsIn(project, declaration);
  const node =
    version && (ts.isVariableStatement(version.node) ? version.node.declarationList.declarations[0] : version.node);
  const name = (node as ts.NamedDeclaration | undefined)?.name;
  const symbol = name && declaration.names.length === 1 ? symbolOf(project, name) : undefined;
  return symbol && typesOfSymbol(project, symbol);
}

/**
 * What the checker has said of the projects linted so far. The search for affected files asks it, and so stops where syntax
 * alone would lead on into other projects. It keeps the answers and lets the programs go. With no answer, it says yes.
 */
export class TypeFacts {
  private readonly answers = new Map<string, boolean>();
  private open: { programs: OpenPrograms; after: Project; comparer?: TypeComparer } | undefined;

  /** Runs some work whose questions about one project go to its checker. */
  using<Value>(programs: OpenPrograms, work: () => Value): Value {
    this.open = { programs, after: projectOf(programs.after, {}, '') };
    try {
      return work();
    } finally {
      this.open = undefined;
    }
  }

  private answer(
    declaration: Declaration,
    question: string,
    ask: (open: NonNullable<typeof this.open>) => boolean,
  ): boolean {
    const key = [declaration.fileName, declaration.key, question].join('\n');
    if (!this.answers.has(key) && this.open?.programs.has(declaration.fileName)) this.answers.set(key, ask(this.open));
    return this.answers.get(key) ?? true;
  }

  mayHaveOtherType(declaration: Declaration): boolean {
    return this.answer(declaration, '', (open) => {
      const { programs, after } = open;
      const before = projectOf(programs.before(), {}, '');
      const comparer = (open.comparer ??= new TypeComparer(before, after, programs.affected));
      return !comparer.areSame(typesOf(before, declaration), typesOf(after, declaration));
    });
  }

  /** Whether a member's name in a declaration may be one of the project's, and not only a library's, as in `db.update`. */
  mayNameOwnMember(declaration: Declaration, member: string): boolean {
    return this.answer(declaration, `.${member}`, ({ after }) => {
      const isOfLibrary = ({ parent }: ts.Node): boolean => {
        const declared = ts.isPropertyAccessExpression(parent) ? declarationsAt(after, parent) : [];
        return declared.length > 0 && !declared.some((each) => isOwnCode(after, each));
      };
      const mentions = versionsIn(after, declaration).flatMap(({ node }) =>
        nodesNamed(node, member).filter(isMemberMention),
      );
      return mentions.length === 0 || !mentions.every(isOfLibrary);
    });
  }
}
