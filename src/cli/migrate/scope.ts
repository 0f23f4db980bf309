import { cached, type Project } from '../../compiler/project.js';
import { nameOf } from '../../compiler/syntax.js';
import { isVisibleOutsideFile, namesOf } from '../../compiler/uses.js';
import type { Scope } from '../../rewrite/plan/scope.js';
import { shortPath } from '../terminal.js';
import type { Tsconfig } from '../workspace/tsconfigs.js';
import { publicDeclarations } from './public-api.js';
import { wordsOfUnseenUsers } from './unseen-callers.js';
import { writableIn } from './writable.js';

/** What a migration of one tsconfig may change. The costly parts are worked out when first asked for. */
export function scopeOfMigration(root: string, config: Tsconfig): (project: Project) => Scope {
  const isWritable = writableIn(root, config);
  const publicIn = cached((project: Project) => publicDeclarations(project, config));
  let unseen: ReadonlyMap<string, string> | undefined;
  return (project) => ({
    mode: 'migration',
    isWritable,
    whyFixed(declaration) {
      if (!isVisibleOutsideFile(project, declaration)) return undefined;
      const name = nameOf(declaration.name) ?? 'default';
      if (publicIn(project).has(declaration)) return `\`${name}\` is part of the package's public API`;
      const words = (unseen ??= wordsOfUnseenUsers(project, config));
      const user = [...namesOf(project, declaration)]
        .map((alias) => words.get(alias))
        .find((file) => file !== undefined);
      return user && `\`${name}\` may be called from ${shortPath(user)}, which is not in this project`;
    },
  });
}
