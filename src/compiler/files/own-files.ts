import path from 'node:path';
import type ts from 'typescript';
import { getOrCreate } from '../collections.js';
import { withoutExtension } from './paths.js';
import { isOwnCode, manifestOf } from './packages.js';
import { isUnparsable } from './parsing.js';
import { cached, type Project } from '../project.js';
import { symbolOf } from '../symbols.js';
import { specifiersIn } from '../syntax/specifiers.js';

/** Whether a program is the native compiler's, which runs in another process and transfers each file that is asked for. */
export function isRemote(program: ts.Program): boolean {
  // typescript-eslint's adapter defines this member as a getter that throws.
  return typeof Object.getOwnPropertyDescriptor(program, 'getNodeCount')?.value !== 'function';
}

/** The team's files that the roots lead to, each after those that it imports, as the compiler lists them. */
function ownFilesFromRoots(project: Project): ts.SourceFile[] {
  const { program } = project;
  const roots = program.getRootFileNames().flatMap((name) => program.getSourceFile(name) ?? []);
  const byStem = new Map<string, ts.SourceFile | undefined>();
  for (const root of roots) {
    const stem = withoutExtension(path.resolve(root.fileName));
    byStem.set(stem, byStem.has(stem) ? undefined : root);
  }
  const resolved = new Map<string, ts.SourceFile | undefined>();
  const targetOf = (specifier: ts.StringLiteralLike, { fileName }: ts.SourceFile): ts.SourceFile | undefined => {
    const isRelative = specifier.text.startsWith('.');
    const target = isRelative
      ? path.resolve(path.dirname(fileName), specifier.text)
      : `${manifestOf(project, fileName)?.directory} ${specifier.text}`;
    return (
      byStem.get(target.replace(/\.[jt]sx?$/, '')) ??
      getOrCreate(resolved, target, () => symbolOf(project, specifier)?.valueDeclaration?.getSourceFile())
    );
  };
  const neededBy = (file: ts.SourceFile): (ts.SourceFile | undefined)[] => [
    ...file.referencedFiles.map(({ fileName }) => program.getSourceFile(path.resolve(file.fileName, '..', fileName))),
    ...specifiersIn(file).map((specifier) => targetOf(specifier, file)),
  ];

  const listed = new Set<ts.SourceFile>();
  const opened = new Set<ts.SourceFile>();
  const pending = roots.reverse();
  for (let file = pending.pop(); file; file = pending.pop()) {
    if (opened.has(file)) listed.add(file);
    if (opened.has(file) || !isOwnCode(project, file)) continue;
    opened.add(file);
    pending.push(
      file,
      ...neededBy(file)
        .flatMap((next) => (next && !opened.has(next) ? next : []))
        .reverse(),
    );
  }
  return [...listed];
}

/** The program's files that the team wrote, declaration files included. */
export const ownFiles = cached((project: Project): ts.SourceFile[] =>
  (isRemote(project.program) ? ownFilesFromRoots(project) : project.program.getSourceFiles()).filter(
    (file) => isOwnCode(project, file) && !file.fileName.endsWith('.json'),
  ),
);

export const unparsableFilesOf = cached((project: Project): ts.SourceFile[] =>
  ownFiles(project).filter((file) => isUnparsable(project.program, file)),
);
