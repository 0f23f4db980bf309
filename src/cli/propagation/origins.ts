import type ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { visitAll } from '../../compiler/syntax/traversal.js';
import { isRethrow } from '../../flow/catching/handlers.js';
import { mayHaveThrowSite, throwSiteAt, type ThrowSite } from '../../flow/throwing/throw-sites.js';
import type { Tracer, Ways } from '../../flow/throwing/tracer.js';
import { errorsOf, type ErrorValue } from '../../taxonomy/errors.js';
import type { WholeProgram } from './whole-program.js';

/** One error that one throw can raise. */
export interface Origin {
  site: ThrowSite;
  error: ErrorValue;
}

/** The errors that start in some files. */
export function originsIn({ program, projectAt }: WholeProgram, fileNames: Iterable<string>): Origin[] {
  const origins: Origin[] = [];
  for (const fileName of fileNames) {
    const file = program.getSourceFile(fileName);
    if (!file || !mayHaveThrowSite(file.text)) continue;
    const project = projectAt(file);
    visitAll(file, (node) => {
      const site = throwSiteAt(project, node);
      if (site?.value && !isRethrow(project, site.value))
        for (const error of errorsOf(project, site.value)) origins.push({ site, error });
    });
  }
  return origins;
}

/** The ways of some errors. Those that are written alike are alike to every handler, and are followed together. */
export function* waysOfAll(tracer: Tracer, origins: readonly Origin[]): Generator<[Origin[], Ways]> {
  const groups = new Map<ts.Symbol | undefined, Map<string, Origin[]>>();
  for (const origin of origins) {
    const { symbol, classification, origin: made } = origin.error;
    const byText = getOrCreate(groups, symbol, () => new Map<string, Origin[]>());
    getOrCreate(byText, `${classification?.reason} ${made.getText()}`, () => []).push(origin);
  }
  for (const group of [...groups.values()].flatMap((byText) => [...byText.values()])) {
    const starts = group.map(({ site }) => tracer.stepOf(site));
    yield [group, tracer.waysFrom(starts, group[0]?.error)];
  }
}
