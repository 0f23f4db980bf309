import { Tracer } from '../../flow/throwing/tracer.js';
import { fail, print, printJson, shortPath, withProgress, type Progress } from '../terminal.js';
import { wholeProgramOf } from '../propagation/whole-program.js';
import { nameOfPlace, placeOf } from '../propagation/wording.js';
import { projectOfFile, readPolicySource } from '../linting/eslint-config.js';
import { workspaceRootAbove } from '../../session/workspace.js';
import { Compiler } from '../../session/programs.js';
import { select } from '../../session/selection.js';
import { errorsReaching, sourcesAt } from './incoming.js';
import { conversionOf } from './conversion.js';
import { FileFindings } from './findings.js';
import { findingsOn, silenceOn, type HandlerExplanation } from './handlers.js';
import { nodeOf, parseTarget, subjectsAt, type Target } from './target.js';
import { asText } from './text.js';
import { THROW_RULES, thrownErrorsAt, type ThrowExplanation } from './throws.js';

export interface ExplainOptions {
  project?: string;
  all?: boolean;
  format: 'text' | 'json';
}

type Explanation = ThrowExplanation | HandlerExplanation;

async function explanationsAt(target: Target, options: ExplainOptions, progress: Progress): Promise<Explanation[]> {
  // Callers are in the other packages too.
  const selection = select([target.file], options.project, workspaceRootAbove(process.cwd()));
  const [fileName = ''] = selection.files;
  const [config] = selection.configs;
  const source = await readPolicySource(selection.root, selection.owners.keys());
  const compiler = new Compiler(selection);
  progress(`Reading ${shortPath(config?.path ?? fileName)}`);
  const program = config && compiler.build(config);
  const file = program?.getSourceFile(fileName);
  if (!program || !file) fail(`${target.file} cannot be read.`);
  const project = projectOfFile(program, fileName, source, selection.root);
  const subjects = subjectsAt(project, file, target);
  progress(`Checking ${shortPath(fileName)}`);
  const findings = await FileFindings.of(project, file, source);
  const whole = wholeProgramOf({ selection, source, compiler }, program, progress);
  const tracer = new Tracer(whole.projectAt);

  const explanations: Explanation[] = [];
  for (const subject of subjects) {
    progress('Following the calls');
    const node = nodeOf(subject);
    const where = { ...placeOf(node), function: nameOfPlace(node) };
    if ('site' in subject) {
      explanations.push({
        type: 'throw',
        ...where,
        errors: thrownErrorsAt(project, subject.site, whole, tracer),
        findings: findings.within(node.getStart(), node.end, THROW_RULES),
        conversion: await conversionOf(project, subject.site, { selection, source, progress }, options.project),
      });
    } else {
      const { handler } = subject;
      const found = findingsOn(project, handler, findings);
      explanations.push({
        type: 'handler',
        ...where,
        arrivals: errorsReaching(handler, whole, tracer, selection.owners.keys()),
        sources: sourcesAt(project, handler),
        findings: found,
        silence: found.length > 0 ? null : silenceOn(project, handler, findings),
      });
    }
  }
  return explanations;
}

export async function explain(given: string, options: ExplainOptions): Promise<void> {
  const target = parseTarget(given);
  const explanations = await withProgress((progress) => explanationsAt(target, options, progress));
  if (options.format === 'json') printJson({ explanations });
  else print(explanations.map((explanation) => asText(explanation, options.all ?? false)).join('\n\n'));
}
