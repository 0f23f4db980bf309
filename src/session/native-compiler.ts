import { createRequire } from 'node:module';
import { debuglog } from 'node:util';
import ts from 'typescript';
import { addedErrors, onlyErrors } from '../compiler/diagnostics.js';
import { isRemote, ownFiles } from '../compiler/files/own-files.js';
import { cached, type Project } from '../compiler/project.js';

// Edits are checked in a second TypeScript 7.1 process: the parser's own connection is private, and changing a file there
// would invalidate the checker that the rules use. These are the parts of its API that are needed.

interface NativeDiagnostic {
  category: ts.DiagnosticCategory;
  code: number;
  text: string;
  pos: number;
  end: number;
}

interface NativeProgram {
  getSourceFileNames(): readonly string[];
  getSyntacticDiagnostics(fileName: string): readonly NativeDiagnostic[];
  getSemanticDiagnostics(fileName: string): readonly NativeDiagnostic[];
}

interface Changes {
  fileSystem: { kind: 'layer'; files: Record<string, string> };
  openProjects?: string[];
  fileNotifications?: { created: string[] };
  ensurePrograms?: boolean;
}

interface Snapshot {
  getConfiguredProject(configFile: string): { program: NativeProgram } | undefined;
  update(changes: Changes): Snapshot;
  dispose(): void;
}

interface Api {
  createSnapshot(changes: Changes): Snapshot;
}

/** The native compiler's snapshot of one tsconfig.json, and the texts that it was given. */
interface Copy {
  configFile: string;
  snapshot: Snapshot;
  texts: ReadonlyMap<string, string>;
}

const layerOf = (texts: Iterable<[string, string]>): Changes => ({
  fileSystem: { kind: 'layer', files: Object.fromEntries(texts) },
});

let api: Api | undefined;
/** Only the latest is kept: ESLint goes through one package after another. */
let latest: Copy | undefined;

function start(configFile: string): Api {
  const { API } = createRequire(configFile)('@typescript/native/sync') as { API: new (options: object) => Api };
  return new API({ cwd: process.cwd() });
}

const textsOf = cached(
  (project: Project): ReadonlyMap<string, string> =>
    new Map(ownFiles(project).map(({ fileName, text }) => [fileName, text])),
);

/** Brings the copy up to date with the linted program, whose files may hold changes that are not saved. */
function copyOf(project: Project, configFile: string): Copy {
  const texts = textsOf(project);
  const old = latest?.configFile === configFile ? latest : undefined;
  if (old?.texts === texts) return old;
  const changed = [...texts].filter(([name, text]) => old?.texts.get(name) !== text);
  if (old && changed.length === 0) return old;
  const created = changed.flatMap(([name]) => (old?.texts.has(name) ? [] : name));
  const snapshot = old
    ? old.snapshot.update({ ...layerOf(changed), fileNotifications: { created }, ensurePrograms: true })
    : (api ??= start(configFile)).createSnapshot({ ...layerOf(changed), openProjects: [configFile] });
  latest?.snapshot.dispose();
  return (latest = { configFile, snapshot, texts });
}

function errorsIn(
  { configFile, snapshot, texts }: Copy,
  fileName: string,
  text = texts.get(fileName) ?? '',
): ts.Diagnostic[] {
  const program = snapshot.getConfiguredProject(configFile)?.program;
  if (!program?.getSourceFileNames().includes(fileName))
    throw new RangeError(`${configFile} does not hold ${fileName}`);
  let file: ts.SourceFile | undefined;
  return onlyErrors(
    [...program.getSyntacticDiagnostics(fileName), ...program.getSemanticDiagnostics(fileName)].map((found) => ({
      category: found.category,
      code: found.code,
      messageText: found.text,
      start: found.pos,
      length: found.end - found.pos,
      file: (file ??= ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true)),
    })),
  );
}

function compare(before: Copy, file: ts.SourceFile, text: string, checked: readonly string[]): ts.Diagnostic[] {
  const snapshot = before.snapshot.update({ ...layerOf([[file.fileName, text]]), ensurePrograms: true });
  const errorsAfter = (name: string): ts.Diagnostic[] =>
    errorsIn({ ...before, snapshot }, name, name === file.fileName ? text : undefined);
  try {
    return checked.flatMap((name) => addedErrors(errorsAfter(name), () => errorsIn(before, name)));
  } finally {
    snapshot.dispose();
  }
}

/** The tsconfig.json of a program that the native compiler holds, until asking about it has failed once. */
const connectionOf = cached(({ program }: Project): { configFile: string | undefined } => {
  const { configFilePath } = program.getCompilerOptions();
  return { configFile: isRemote(program) && typeof configFilePath === 'string' ? configFilePath : undefined };
});

/**
 * The errors that a new text for one file adds to some files, by the compiler of typescript-eslint's 7.1 backend.
 * Undefined on any other backend, or if that compiler cannot be asked.
 * @errorBoundary The caller then asks TypeScript 6, which is slower and as sure.
 */
export function errorsAddedNatively(
  project: Project,
  file: ts.SourceFile,
  newText: () => string,
  checked: readonly string[],
): ts.Diagnostic[] | undefined {
  const connection = connectionOf(project);
  if (connection.configFile === undefined) return undefined;
  try {
    return compare(copyOf(project, connection.configFile), file, newText(), checked);
  } catch (error) {
    debuglog('error-policy')('TypeScript 7.1 could not check an edit: %O', error);
    connection.configFile = undefined;
    return undefined;
  }
}
