import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { equalityOf, hasOperator } from '../../compiler/syntax/operators.js';
import { visitAll } from '../../compiler/syntax/traversal.js';
import { FRAMEWORKS } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import type { TreeChange } from './change.js';
import { Declaration, EVERY_EXPORT } from './declarations.js';
import { Dependants, type Impact } from './dependants.js';
import { ModuleGraph } from './module-graph.js';
import { outlineOf, type Outline } from './outline.js';
import { mayHaveOtherType } from './signatures.js';
import { TypeFacts } from './type-facts.js';

const OF_TYPE: Impact = { isOfType: true };

const INTERCEPTORS = FRAMEWORKS.flatMap(({ interceptors = [] }) => interceptors);

/** Whether a declaration may excuse code that has no link to it: as a listener for rejections, or an interceptor for Results. */
function mayExcuseWholeProject({ variables, memberNames }: Declaration): boolean {
  const names = [...variables, ...memberNames];
  const testsResults = names.some((name) => name === 'ok' || guesses.resultTest.matches(name));
  return memberNames.has('unhandledRejection') || (testsResults && INTERCEPTORS.some((name) => names.includes(name)));
}

/** The items of each list that the other lacks. */
function differing<Item>(before: readonly Item[], after: readonly Item[]): Item[] {
  const lackedBy = (others: readonly Item[], items: readonly Item[]): Item[] => {
    const known = new Set(others.map((item) => JSON.stringify(item)));
    return items.filter((item) => !known.has(JSON.stringify(item)));
  };
  return [...lackedBy(after, before), ...lackedBy(before, after)];
}

/** The classes and codes that some code may map to an HTTP status, which gives them a kind wherever they are thrown. */
function namesMappedBy({ node, text }: Declaration): string[] {
  if (!/\b[45]\d\d\b|status/i.test(text)) return [];
  const names: string[] = [];
  visitAll(node, (each) => {
    const equality = equalityOf(each);
    const tested = [
      hasOperator(each, ts.SyntaxKind.InstanceOfKeyword) && (each as ts.BinaryExpression).right,
      (ts.isCaseClause(each) || ts.isComputedPropertyName(each)) && each.expression,
      ts.isPropertyAssignment(each) && /^[45]\d\d$|status/i.test(each.initializer.getText()) && each.name,
      ts.isArrayLiteralExpression(each) && each.elements.length === 2 && each.elements[0],
      ...(equality ? [equality.right] : []),
      ...(ts.isCallExpression(each) && ts.isDecorator(each.parent) ? each.arguments : []),
    ];
    names.push(...tested.flatMap((part) => (part ? (nameOf(part) ?? []) : [])));
  });
  return names;
}

/** Finds the files in which a change can bring a finding. */
class AffectedFileSearch {
  private readonly files = new Set<string>();
  private readonly dependants: Dependants;

  constructor(
    private readonly graph: ModuleGraph,
    facts: TypeFacts,
  ) {
    this.dependants = new Dependants(graph, facts);
  }

  addFile(fileName: string, oldText: string): void {
    const { graph, dependants } = this;
    this.files.add(fileName);
    if (fileName.endsWith('.json')) {
      dependants.addExport(fileName, EVERY_EXPORT, OF_TYPE);
      return;
    }
    const before = outlineOf(fileName, oldText);
    const after = graph.outlineOf(fileName);
    for (const { local } of differing(before.imports, after.imports)) dependants.addName(fileName, local, OF_TYPE);
    for (const { exported } of differing(before.exports, after.exports))
      dependants.addExport(fileName, exported, OF_TYPE);
    for (const specifier of differing(before.exportsAllOf, after.exportsAllOf)) {
      const target = graph.resolve(specifier, fileName);
      for (const { exported } of target === undefined ? [] : graph.outlineOf(target).exports)
        dependants.addExport(fileName, exported, OF_TYPE);
    }
    this.addDeclarations(before, after);
    this.addDeclarations(after, before);
  }

  /** Adds the declarations of one version of a file that the other version lacks. */
  private addDeclarations(outline: Outline, other: Outline): void {
    const namesakes = new Map<string, Declaration[]>();
    for (const declaration of other.declarations) append(namesakes, declaration.key, declaration);
    const texts = new Set(other.declarations.map(({ key, text }) => `${key}\n${text}`));
    for (const declaration of outline.declarations) {
      const { key, text, fileName } = declaration;
      if (texts.has(`${key}\n${text}`)) continue;
      const others = namesakes.get(key) ?? [];
      const isOld = outline !== this.graph.outlineOf(fileName);
      const differs = ({ signature }: Declaration): boolean =>
        isOld ? mayHaveOtherType(declaration.signature, signature) : mayHaveOtherType(signature, declaration.signature);
      this.dependants.addDeclaration(declaration, others.every(differs));
      this.addMapped(declaration, outline);
      for (const used of this.addUsedBy(declaration, outline))
        // An error handler maps errors only while something uses it.
        if (!others.some((each) => used.names.some((name) => each.variables.has(name)))) this.addMapped(used);
      const isGlobal = outline.isGlobal && (declaration.names.length > 0 || ts.isModuleDeclaration(declaration.node));
      if (isGlobal || (isOld && mayExcuseWholeProject(declaration)))
        for (const file of this.graph.filesBeside(fileName)) this.files.add(file);
    }
  }

  /**
   * Adds the functions that a declaration uses, and gives them. How a function is registered, called and given arguments
   * decides its findings too, though only for uses that its own program has.
   */
  private addUsedBy(user: Declaration, outline?: Outline): Set<Declaration> {
    const { graph } = this;
    const project = graph.projectOf(user.fileName);
    const used = new Set<Declaration>();
    const holders = new Set([user, ...(user.owner ? [user.owner] : [])]);
    const memberNames = new Set<string>();
    for (const holder of holders) {
      for (const name of holder.memberNames) memberNames.add(name);
      const known = holder.fileName === user.fileName ? outline : undefined;
      for (const each of [...holder.variables].flatMap((name) =>
        graph.declarationsNamed(holder.fileName, name, known),
      )) {
        const { fileName, memberName, hasCode, node } = each;
        if (graph.projectOf(fileName) !== project || (memberName !== undefined && !memberNames.has(memberName)))
          continue;
        used.add(each);
        if (memberName !== undefined || hasCode) this.files.add(fileName);
        // A value such as `new Service()` or `wrap(handler)` stands for what it is made of.
        else if (ts.isVariableStatement(node) || ts.isExportAssignment(node)) holders.add(each);
      }
    }
    return used;
  }

  private addMapped(mapper: Declaration, outline?: Outline): void {
    const { graph, dependants } = this;
    for (const name of new Set(namesMappedBy(mapper))) {
      const classes = graph.declarationsNamed(mapper.fileName, name, outline).filter(({ owner }) => !owner);
      for (const declaration of classes) dependants.addDeclaration(declaration, false);
      if (mapper.variables.has(name)) continue;
      const naming = graph.filesBeside(mapper.fileName, name).flatMap((file) => graph.outlineOf(file).declarations);
      for (const each of naming)
        if (each.memberNames.has(name) && /\b(throw|reject|extends)\b/.test(each.text))
          dependants.addDeclaration(each, false);
    }
  }

  finish(): Set<string> {
    const { dependants, files } = this;
    dependants.finish();
    for (const declaration of dependants.passing) this.addUsedBy(declaration);
    for (const { fileName } of dependants.affected) files.add(fileName);
    return files;
  }
}

/**
 * The files in which a change can bring a finding: those that it edits, the users of what it edits as far as a type or a
 * call leads, and the functions that the edited code uses. It makes no program, since the programs of the
 * other packages are the cost that it has to save.
 */
export function filesWithPossibleFindings(
  { oldTexts, added }: TreeChange,
  graph: ModuleGraph,
  facts: TypeFacts,
): Set<string> {
  const search = new AffectedFileSearch(graph, facts);
  for (const fileName of [...oldTexts.keys(), ...added]) search.addFile(fileName, oldTexts.get(fileName) ?? '');
  return search.finish();
}
