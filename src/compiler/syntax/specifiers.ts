import ts from 'typescript';
import { cached } from '../project.js';
import { findAll } from './traversal.js';

function isModuleSpecifier(node: ts.Node): boolean {
  const { parent } = node;
  const isDynamic = ts.isCallExpression(parent) && /^(import|require)$/.test(parent.expression.getText());
  return (
    ts.isImportDeclaration(parent) ||
    ts.isExportDeclaration(parent) ||
    ts.isImportTypeNode(parent.parent) ||
    ts.isExternalModuleReference(parent) ||
    isDynamic
  );
}

/** In a file that does not match this, every module specifier is in a top-level statement. */
const NESTED_IMPORT = /\b(import|require)\s*[(</]|\bmodule\s*['"]/;

/** The strings in a file that name a module. */
export const specifiersIn = cached((file: ts.SourceFile): ts.StringLiteralLike[] => {
  const roots = NESTED_IMPORT.test(file.text)
    ? [file]
    : file.statements.flatMap((statement) =>
        ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement) ? (statement.moduleSpecifier ?? []) : [],
      );
  return roots.flatMap((root) => findAll(root, ts.isStringLiteralLike)).filter(isModuleSpecifier);
});
