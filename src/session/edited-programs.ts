import path from 'node:path';
import ts from 'typescript';
import { isInstalled } from '../compiler/files/packages.js';
import { forChecking } from '../compiler/files/parsing.js';
import { hostWith, realPathOf } from '../compiler/files/virtual-files.js';
import type { Project } from '../compiler/project.js';
import { acquireSourceFile } from './source-files.js';

/** What TypeScript 5.0 to 6.0 keep on a parsed file, and do not declare. */
interface ParsedFile extends ts.SourceFile {
  scriptKind?: ts.ScriptKind;
  redirectInfo?: { unredirected: ts.SourceFile };
}

type Binder = (file: ts.SourceFile, options: ts.CompilerOptions) => void;

export const bindSourceFile = (ts as { bindSourceFile?: Binder }).bindSourceFile;

const OWN_FILES: unknown = Object.getPrototypeOf(ts.createSourceFile('empty.ts', '', ts.ScriptTarget.Latest));

/**
 * Whether a program was made by our own copy of TypeScript, so that its files can be shared. Each copy numbers its
 * nodes separately, so the native compiler's and an old project service's cannot be.
 */
export function canShareFiles(program: ts.Program): boolean {
  const [first] = program.getRootFileNames();
  const sample = first === undefined ? undefined : program.getSourceFile(first);
  return bindSourceFile !== undefined && sample !== undefined && Object.getPrototypeOf(sample) === OWN_FILES;
}

export function parseLike(original: ts.SourceFile, fileName: string, text: string): ts.SourceFile {
  const { languageVersion, impliedNodeFormat, scriptKind } = original as ParsedFile;
  const file = ts.createSourceFile(
    fileName,
    text,
    forChecking({ languageVersion, impliedNodeFormat }),
    true,
    scriptKind,
  );
  // Whether a file with no import is a module depends on the options, which the original was parsed with.
  if (ts.isExternalModule(original) && !ts.isExternalModule(file))
    Object.assign(file, { externalModuleIndicator: true });
  return file;
}

function hostFor(
  { program }: Pick<Project, 'program'>,
  options: ts.CompilerOptions,
  texts: ReadonlyMap<string, string>,
): ts.CompilerHost {
  const base = ts.createCompilerHost(options, true);
  const sharesFiles = canShareFiles(program);
  // Old versions keep on a file how its imports were resolved, so under other options only the platform's are shared.
  const isShared = (file: ts.SourceFile): boolean =>
    sharesFiles && (options === program.getCompilerOptions() || program.isSourceFileDefaultLibrary(file));
  const host = {
    ...base,
    fileExists: (fileName: string) => texts.has(fileName) || base.fileExists(fileName),
    getSourceFile(fileName: string, target: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.SourceFile | undefined {
      // A dependency's text is on disk, and the native compiler would send all of its syntax with it.
      const isOnDisk = !sharesFiles && isInstalled(fileName);
      const known: ParsedFile | undefined = isOnDisk ? undefined : program.getSourceFile(fileName);
      const shared = known?.fileName === fileName && isShared(known) ? known : undefined;
      const edited = texts.get(fileName);
      if (edited !== undefined)
        return shared ? parseLike(shared, fileName, edited) : ts.createSourceFile(fileName, edited, target, true);
      if (shared) return shared.redirectInfo?.unredirected ?? shared;
      const text = known?.text ?? ts.sys.readFile(fileName);
      // The file is never released, since an editor needs the same ones again and again.
      return text === undefined ? undefined : acquireSourceFile(fileName, text, options, target).file;
    },
    useSourceOfProjectReferenceRedirect: () => true,
  };
  return host;
}

/** The linted program with new texts for some files. It shares every other file, and how imports were resolved. */
export function programWith(
  project: Project,
  texts: ReadonlyMap<string, string>,
  needed: readonly string[],
): ts.Program {
  const { program } = project;
  const options = program.getCompilerOptions();
  const host = hostFor(project, options, texts);
  if (canShareFiles(program)) {
    const projectReferences = program.getProjectReferences();
    return ts.createProgram({
      rootNames: program.getRootFileNames(),
      options,
      host,
      oldProgram: program,
      ...(projectReferences && { projectReferences }),
    });
  }
  // Nothing can be shared, so only what the files import is read, and what declares globals.
  const globals = program.getRootFileNames().filter((name) => /\.d\.[cm]?ts$/.test(name));
  return ts.createProgram({
    rootNames: [...needed, ...globals],
    options: { ...options, allowNonTsExtensions: true },
    host,
  });
}

/** A program of one new file, under some options of its own. */
export function programOf(project: Project, fileName: string, text: string, options: ts.CompilerOptions): ts.Program {
  return ts.createProgram({
    rootNames: [fileName],
    options,
    host: hostFor(project, options, new Map([[fileName, text]])),
  });
}

/** How some files differed at an earlier time. */
export interface EarlierFiles {
  /** The text of each file that has been edited or deleted since. */
  oldTexts: ReadonlyMap<string, string>;
  added: ReadonlySet<string>;
}

/**
 * A program as it was before a change, under today's options and dependencies.
 * @param moreRoots Files to read, whether or not they were imported.
 */
export function programBefore(
  program: ts.Program,
  { oldTexts, added }: EarlierFiles,
  moreRoots: readonly string[],
): ts.Program {
  const options = program.getCompilerOptions();
  const base = hostFor({ program }, options, oldTexts);
  const deleted = [...oldTexts.keys()].filter((fileName) => !ts.sys.fileExists(fileName));
  const restored = hostWith(deleted);
  const addedNames = new Set([...added].map((fileName) => path.basename(fileName)));
  const isAdded = (name: string): boolean => addedNames.has(path.basename(name)) && added.has(realPathOf(name));
  const isManifest = (name: string): boolean => path.basename(name) === 'package.json';
  const resolvesAlike = deleted.length === 0 && added.size === 0 && ![...oldTexts.keys()].some(isManifest);
  const projectReferences = program.getProjectReferences();
  return ts.createProgram({
    rootNames: [...new Set([...program.getRootFileNames(), ...moreRoots])].filter((name) => !added.has(name)),
    options: { ...options, allowNonTsExtensions: true },
    host: {
      ...base,
      ...restored,
      fileExists: (name) => !isAdded(name) && restored.fileExists(name),
      readFile: (name) => (isManifest(name) ? oldTexts.get(realPathOf(name)) : undefined) ?? base.readFile(name),
    },
    ...(projectReferences && { projectReferences }),
    ...(resolvesAlike && canShareFiles(program) && { oldProgram: program }),
  });
}
