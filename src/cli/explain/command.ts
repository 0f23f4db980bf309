import { fail, shortPath } from '../../session/messages.js';
import { select, withoutLargeFiles } from '../../session/selection.js';
import { Session } from '../../session/session.js';
import { combinedTsconfig } from '../../session/tsconfigs.js';
import { workspaceRootAbove } from '../../session/workspace.js';
import { projectsOf, readPolicySource } from '../linting/eslint-config.js';
import { openForMigration } from '../migrate/open-projects.js';
import { nameOfPlace, placeOf } from '../propagation/wording.js';
import { print, printJson, withProgress, type Progress } from '../terminal.js';
import { conversionOf } from './conversion.js';
import { findingsIn } from './findings.js';
import { findingsOn, silenceOn, type HandlerExplanation } from './handlers.js';
import { errorsReaching, sourcesAt } from './incoming.js';
import { nodeOf, parseTarget, subjectsAt, type Target } from './target.js';
import { asText } from './text.js';
import { thrownErrorsAt, type ThrowExplanation } from './throws.js';

export interface ExplainOptions {
  project?: string;
  all?: boolean;
  format: 'text' | 'json';
}

type Explanation = ThrowExplanation | HandlerExplanation;

async function explanationsAt(target: Target, options: ExplainOptions, progress: Progress): Promise<Explanation[]> {
  // Select the whole workspace, since callers may be in other packages.
  const selection = withoutLargeFiles(select([target.file], options.project, workspaceRootAbove(process.cwd())));
  const [fileName = ''] = selection.files;
  const source = await readPolicySource(selection.root, selection.owners.keys());
  const session = new Session(selection);
  const config = combinedTsconfig(selection.configs);
  progress(`Reading ${shortPath(config.path)}`);
  const open = openForMigration(session, config);
  const file = open.program.getSourceFile(fileName) ?? fail(`${target.file} cannot be read.`);
  const projectAt = projectsOf(open.program, source);
  const project = projectAt(file);
  const subjects = subjectsAt(project, file, target);
  progress(`Checking ${shortPath(fileName)}`);
  const findings = await findingsIn(project, file, source);
  progress('Following the calls');
  return subjects.map((subject): Explanation => {
    const node = nodeOf(subject);
    const where = { ...placeOf(node), function: nameOfPlace(node) };
    if ('handler' in subject) {
      const { handler } = subject;
      const found = findingsOn(project, handler, findings);
      return {
        type: 'handler',
        ...where,
        arrivals: errorsReaching(handler, projectAt),
        sources: sourcesAt(project, handler),
        findings: found,
        silence: found.length > 0 ? null : silenceOn(project, handler, findings),
      };
    }
    const { site } = subject;
    return {
      type: 'throw',
      ...where,
      errors: open.answer((missing) => thrownErrorsAt(site, projectsOf(open.program, source), missing)),
      findings: findings.within(node.getStart(), node.end),
      conversion: conversionOf(project, site, open, { session, source, progress }, options.project),
    };
  });
}

export async function explain(given: string, options: ExplainOptions): Promise<void> {
  const target = parseTarget(given);
  const explanations = await withProgress((progress) => explanationsAt(target, options, progress));
  if (options.format === 'json') printJson({ explanations });
  else print(explanations.map((explanation) => asText(explanation, options.all ?? false)).join('\n\n'));
}
