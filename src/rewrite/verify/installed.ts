import { statSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { installedFolder, packageNameIn } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import type { Templates } from '../../results/library.js';
import { errorsIn } from '../../compiler/diagnostics.js';
import { programOf } from '../../session/edited-programs.js';

const answers = new Map<string, boolean>();

/** Whether some code compiles against the version of a package that a file would get. */
function compilesAgainst(project: Project, module: string, user: ts.SourceFile, code: string): boolean {
  const folder = installedFolder(packageNameIn(module), path.dirname(user.fileName)) ?? path.dirname(user.fileName);
  const installedAt = statSync(path.join(folder, 'package.json'), { throwIfNoEntry: false })?.ctimeMs;
  return getOrCreate(answers, [folder, installedAt, code].join('\n'), () => {
    const fileName = path.posix.join(path.posix.dirname(user.fileName), 'error-policy-probe.ts');
    const program = programOf(project, fileName, code, {
      strict: true,
      noEmit: true,
      types: [],
      lib: ['lib.es2022.d.ts'],
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
    });
    return errorsIn(program, fileName).length === 0;
  });
}

/** Whether the installed version of a module has an export. */
export function hasExport(project: Project, module: string, name: string, user: ts.SourceFile): boolean {
  return compilesAgainst(project, module, user, `export { ${name} } from ${JSON.stringify(module)};`);
}

/** Whether the installed version of a Result library has all that its templates write. */
export function fitsInstalledVersion(project: Project, templates: Templates, user: ts.SourceFile): boolean {
  const write = (template: string, operand = 'result'): string =>
    template
      .replace(/(?:type )?\{(\w+)\}/g, 'library.$1')
      .replace('$T', 'number')
      .replace('$E', 'Error')
      .replace('$', operand);
  const code = `import * as library from ${JSON.stringify(templates.module)};
    export const make = (fails: boolean): ${write(templates.type)} => { if (fails) return ${write(templates.err, 'new Error()')}; return ${write(templates.ok, '1')}; };
    export const read = (result: ${write(templates.type)}): number => { if (${write(templates.isErr)}) throw ${write(templates.error)}; return ${write(templates.value)}; };
    export const rest = (result: ${write(templates.type)}) => [${[templates.isOk, templates.rethrow].map((template) => write(template ?? '$')).join()}];`;
  return compilesAgainst(project, templates.module, user, code);
}
