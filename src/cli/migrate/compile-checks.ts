import { existsSync } from 'node:fs';
import type ts from 'typescript';
import { addedErrors, declarationErrorsIn, errorsIn } from '../../compiler/diagnostics.js';
import { isInside } from '../../compiler/files/paths.js';
import { projectOf, type Project } from '../../compiler/project.js';
import { filesAffectedBy, mayDeclareGlobals } from '../../session/affected-files.js';
import { shortPath } from '../../session/messages.js';
import type { Selection } from '../../session/selection.js';
import type { Overlay, Session } from '../../session/session.js';
import type { Tsconfig } from '../../session/tsconfigs.js';
import type { Progress } from '../terminal.js';

/** The new compiler errors in some files. Declaration emit is checked only for the files whose text has changed. */
function newErrorsIn(
  before: () => ts.Program,
  after: ts.Program,
  fileNames: readonly string[],
  texts: Overlay,
): ts.Diagnostic[] {
  return fileNames.flatMap((fileName) =>
    (texts.has(fileName) ? [errorsIn, declarationErrorsIn] : [errorsIn]).flatMap((errorsOf) =>
      addedErrors(errorsOf(after, fileName), () => errorsOf(before(), fileName)),
    ),
  );
}

export interface CheckedChange {
  errors: ts.Diagnostic[];
  /** Every file that the change can break, whether or not it was checked. */
  affected: string[];
}

/** The errors that are new in the changed files or, if those have none, in the other affected files of their program. */
export function checkChange(before: Project, after: Project, texts: Overlay): CheckedChange {
  const changed = [...texts.keys()];
  const errors = newErrorsIn(() => before.program, after.program, changed, texts);
  if (errors.length > 0) return { errors, affected: changed };
  const { inProgram, outside } = filesAffectedBy(before, after, changed, changed);
  const others = inProgram.filter((fileName) => !texts.has(fileName));
  return {
    errors: newErrorsIn(() => before.program, after.program, others, texts),
    affected: [...changed, ...inProgram, ...outside],
  };
}

/** A project cut down to some of its files, what they import, and what declares its globals. */
function narrowedTo(session: Session, config: Tsconfig, wanted: readonly string[]): Tsconfig {
  const { parsed } = config;
  // A composite project has to list every file that it imports.
  if (parsed.options.composite) return config;
  const isGlobal = (name: string): boolean => {
    const text = session.textOnDisk(name) ?? '';
    return /\.d\.[cm]?ts$/.test(name) || mayDeclareGlobals(text) || !/^\s*(import|export)\b/m.test(text);
  };
  const fileNames = parsed.fileNames.filter((name) => wanted.includes(name) || isGlobal(name));
  return { ...config, parsed: { ...parsed, fileNames } };
}

/** The project that a file is compiled in. A new file belongs to the nearest one above it. */
export function ownerOf({ owners }: Selection, fileName: string): Tsconfig | undefined {
  if (owners.has(fileName) || existsSync(fileName)) return owners.get(fileName);
  const above = [...new Set(owners.values())].filter(({ directory }) => isInside(directory, fileName));
  return above.sort((a, b) => b.directory.length - a.directory.length)[0];
}

/**
 * The errors that some new texts add to some files, each checked under its own project's options.
 * @param spreads Whether to go on to the files that those affect in turn.
 */
export function errorsInOwnProjects(
  session: Session,
  texts: Overlay,
  fileNames: Iterable<string>,
  spreads: boolean,
  progress: Progress,
): ts.Diagnostic[] {
  const { selection } = session;
  const waiting = new Set(fileNames);
  const checked = new Set<string>();
  const errors: ts.Diagnostic[] = [];
  const configs = [...new Set(selection.owners.values())];
  const waitingIn = (config: Tsconfig): string[] =>
    [...waiting].filter((name) => !checked.has(name) && ownerOf(selection, name) === config);
  for (let config; (config = configs.find((each) => waitingIn(each).length > 0));) {
    progress(`Type-checking ${shortPath(config.path)}`);
    const own = waitingIn(config);
    const narrowed = narrowedTo(session, config, own);
    const after = session.programOf(narrowed, texts);
    let before: ts.Program | undefined;
    const programBefore = (): ts.Program => (before ??= session.programOf(narrowed));
    errors.push(...newErrorsIn(programBefore, after, own, texts));
    for (const name of own) checked.add(name);
    if (!spreads) continue;
    const { inProgram, outside } = filesAffectedBy(
      projectOf(programBefore(), {}, selection.root),
      projectOf(after, {}, selection.root),
      texts.keys(),
      own,
    );
    for (const name of [...inProgram, ...outside]) waiting.add(name);
  }
  return errors;
}
