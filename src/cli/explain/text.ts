import type { SourceKind } from '../../flow/sources/call-failures.js';
import type { StepType } from '../../page/data.js';
import { inert } from '../../session/messages.js';
import { describeClassification } from '../../taxonomy/classification.js';
import { describeActions } from '../propagation/wording.js';
import { paint, plural, showLocation, type Location } from '../terminal.js';
import type { Conversion } from './conversion.js';
import type { Finding } from './findings.js';
import type { HandlerExplanation, Silence } from './handlers.js';
import type { IncomingError, Source } from './incoming.js';
import type { ExplainedStep, ThrowExplanation, ThrownError } from './throws.js';
import { isEnd, treeOf } from './tree.js';

const MAX_LISTED = 12;
const MAX_PLACES = 3;

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ['', paint('bold', title), ...lines.map((line) => `  ${line}`)];
}

function place(location: Location): string {
  return paint('cyan', inert(showLocation(location)));
}

function limited(lines: readonly string[], showsAll: boolean): readonly string[] {
  const more = lines.length - MAX_LISTED;
  return showsAll || more <= 1
    ? lines
    : [...lines.slice(0, MAX_LISTED), paint('dim', `and ${more} more; --all shows them`)];
}

function findingLines(findings: readonly Finding[]): string[] {
  return findings.flatMap(({ rule, severity, message, isDisabled }) => [
    `${rule} (${isDisabled ? 'turned off here by a comment' : severity})`,
    `  ${inert(message)}`,
  ]);
}

const ENDS: Partial<Record<StepType, [one: string, many: string]>> = {
  handler: ['handler', 'handlers'],
  boundary: ['boundary', 'boundaries'],
  top: ["module's top level", "modules' top levels"],
  floating: ['unhandled rejection', 'unhandled rejections'],
  unseen: ['place where it is not traced further', 'places where it is not traced further'],
};

function endsOf(steps: readonly ExplainedStep[]): string[] {
  const counts = Object.entries(ENDS).flatMap(([type, [one, many]]) => {
    const ends = new Set(steps.filter((step) => step.type === type && isEnd(step)).map(showLocation));
    return ends.size > 0 ? plural(ends.size, one, many) : [];
  });
  return counts.length > 0 ? [`It ends at ${new Intl.ListFormat('en-GB').format(counts)}.`] : [];
}

function kindLine({ name, kind, source, reason }: ThrownError): string {
  if (name === null) return 'It passes on an error that it was given, which may be of any kind.';
  const what = kind && source && reason ? describeClassification({ kind, origin: source, reason }) : 'of no known kind';
  return inert(`\`${name}\` is ${what}.`);
}

function conversionLines(conversion: Conversion): string[] {
  switch (conversion.status) {
    case 'converts':
      return [
        `Nothing blocks it. ${conversion.checked ? 'A caller would check the failure' : 'Every caller would throw it again'}; this type-checks and shows the change to ${plural(conversion.files, 'file')}:`,
        paint('cyan', conversion.command),
      ];
    case 'blocked':
      return [`Blocked: ${inert(conversion.reason)}.`, conversion.wayOut];
    case 'stays':
      return [`It stays a throw: ${conversion.reason}.`];
    default:
      return conversion satisfies never;
  }
}

function throwLines(explanation: ThrowExplanation, showsAll: boolean): string[] {
  const { errors, findings, conversion } = explanation;
  return [
    ...errors.map(kindLine),
    ...errors.flatMap(({ name, steps }) =>
      section(`How ${errors.length > 1 ? inert(`\`${name}\``) : 'it'} propagates`, [
        ...treeOf(steps, showsAll),
        ...endsOf(steps),
      ]),
    ),
    ...section('Reported', findingLines(findings)),
    ...section('As a Result', conversionLines(conversion)),
  ];
}

function incomingErrorLine({ name, kind, from, fates }: IncomingError, showsAll: boolean): string {
  const places = showsAll ? from : from.slice(0, MAX_PLACES);
  const more = from.length > places.length ? ` and ${from.length - places.length} more` : '';
  return `${paint('bold', inert(name))} (${kind ?? 'no kind'}): the handler ${describeActions(fates)}\n    from ${places.map(place).join(', ')}${more}`;
}

const SOURCES: Record<SourceKind, string> = {
  service: 'a service, which can be down',
  input: 'a parser, on bad input',
  probe: 'a probe, whose failure is its answer',
  release: 'a release',
  lookup: 'a call into a dependency',
  'own-throw': 'a throw',
  other: 'a call whose errors are not known',
};

function sourceLine(source: Source): string {
  const { call, kind, client, origin, isReported, isComplete } = source;
  const isBelow = showLocation(origin) !== showLocation(source);
  const notes = [client === null ? [] : inert(client), isBelow ? `in ${place(origin)}` : []].flat().join(', ');
  const remarks = [
    isReported ? '; it logs or shows its own failures' : '',
    isComplete || kind === 'other' || kind === 'lookup' ? '' : '; it also runs code whose errors are not known',
  ];
  return `${place(source)}  ${paint('bold', inert(call))}: ${SOURCES[kind]}${notes && ` (${notes})`}${remarks.join('')}`;
}

function silenceLine({ status, reason, option }: Silence): string {
  const lead = { sound: 'It needs no excuse: ', excused: 'It is excused: ', off: '' }[status];
  return `${lead}${reason}${option === null ? '' : ` (option \`${option}\`)`}.`;
}

function handlerLines({ arrivals, sources, findings, silence }: HandlerExplanation, showsAll: boolean): string[] {
  const reaching = [
    ...limited(
      arrivals.map((incoming) => incomingErrorLine(incoming, showsAll)),
      showsAll,
    ),
    ...limited(sources.map(sourceLine), showsAll),
  ];
  return [
    ...section(
      'What can reach it',
      reaching.length > 0 ? reaching : ['Nothing that is known to fail; a bug still can.'],
    ),
    ...section('Reported', findingLines(findings)),
    ...section('Not reported', silence ? [silenceLine(silence)] : []),
  ];
}

export function asText(explanation: ThrowExplanation | HandlerExplanation, showsAll: boolean): string {
  const heading = `${place(explanation)}  ${paint('bold', `A ${explanation.type} in ${inert(explanation.function)}`)}`;
  const body = explanation.type === 'throw' ? throwLines(explanation, showsAll) : handlerLines(explanation, showsAll);
  return [heading, ...body].join('\n');
}
