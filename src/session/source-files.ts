import ts from 'typescript';
import { isInstalled } from '../compiler/files/packages.js';
import { forChecking } from '../compiler/files/parsing.js';

const ownFiles = ts.createDocumentRegistry(true);
const installedFiles = ts.createDocumentRegistry(true, undefined, forChecking(ts.ScriptTarget.Latest).jsDocParsingMode);

/** Gives a parsed file back to its registry, which drops it once no program has it. */
export type Release = () => void;

/** The parsed file for a text. Every program that would parse it alike gets the same one. */
export function acquireSourceFile(
  fileName: string,
  text: string,
  options: ts.CompilerOptions,
  target: ts.ScriptTarget | ts.CreateSourceFileOptions,
): { file: ts.SourceFile; release: Release } {
  const registry = isInstalled(fileName) ? installedFiles : ownFiles;
  // No option changes how a declaration file parses. Up to TypeScript 5.2 it does keep its resolved imports.
  const settings = /\.d\.[cm]?ts$/.test(fileName)
    ? { target: ts.ScriptTarget.ESNext, module: options.module, moduleResolution: options.moduleResolution }
    : options;
  const parsing = { ...forChecking(target), ...(registry === ownFiles && { jsDocParsingMode: undefined }) };
  const snapshot = ts.ScriptSnapshot.fromString(text);
  // The text serves as the version, so a file that has changed is parsed again.
  const file = registry.acquireDocument(fileName, settings, snapshot, text, undefined, parsing);
  const release = (): void => {
    registry.releaseDocument(
      fileName,
      settings,
      (file as { scriptKind?: ts.ScriptKind }).scriptKind ?? ts.ScriptKind.TS,
      parsing.impliedNodeFormat,
    );
  };
  return { file, release };
}
