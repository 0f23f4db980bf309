import type ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { visitAll } from '../../compiler/syntax/traversal.js';
import type { PropagationPaths, Tracer } from '../../flow/calls/tracer.js';
import { isRethrow } from '../../flow/catching/handlers.js';
import { mayHaveThrowSite, throwSiteAt, type ThrowSite } from '../../flow/throwing/throw-sites.js';
import { errorsOf, type ErrorValue } from '../../taxonomy/errors.js';
import type { ProjectAt } from '../linting/eslint-config.js';

/** One error that one throw can throw. */
export interface Origin {
  site: ThrowSite;
  error: ErrorValue;
}

/** The errors that start in some files. */
export function originsIn(files: readonly ts.SourceFile[], projectAt: ProjectAt): Origin[] {
  const origins: Origin[] = [];
  for (const file of files.filter(({ text }) => mayHaveThrowSite(text))) {
    const project = projectAt(file);
    visitAll(file, (node) => {
      const site = throwSiteAt(project, node);
      if (site?.value && !isRethrow(project, site.value))
        for (const error of errorsOf(project, site.value)) origins.push({ site, error });
    });
  }
  return origins;
}

/** The paths of some errors. No handler can tell apart errors that are written alike, so those are traced together. */
export function* pathsOfAll(tracer: Tracer, origins: readonly Origin[]): Generator<[Origin[], PropagationPaths]> {
  const groups = new Map<ts.Symbol | undefined, Map<string, Origin[]>>();
  for (const origin of origins) {
    const { symbol, classification, origin: made } = origin.error;
    const byText = getOrCreate(groups, symbol, () => new Map<string, Origin[]>());
    getOrCreate(byText, `${classification?.reason} ${made.getText()}`, () => []).push(origin);
  }
  for (const group of [...groups.values()].flatMap((byText) => [...byText.values()])) {
    const starts = group.map(({ site }) => tracer.stepOf(site));
    yield [group, tracer.pathsFrom(starts, group[0]?.error)];
  }
}
