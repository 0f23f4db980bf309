import type ts from 'typescript';
import { dottedName } from '../compiler/syntax/nodes.js';
import { failuresMissedByChain } from '../faults/switches/if-chains.js';
import { gapInSwitch, type SwitchOptions } from '../faults/switches/verdict.js';
import { isAboutFailure } from '../flow/results/failure-subjects.js';
import { addCases, addEmptyDefault, addNeverDefault, addThrowingDefault } from '../rewrite/suggestions/cases.js';
import { createRule } from './support/create-rule.js';

const MAX_NAMED = 6;

type MessageId =
  'missing' | 'open' | 'hidden' | 'notAsserted' | 'chain' | 'addCases' | 'addThrow' | 'addBreak' | 'addNever';

export default createRule<[SwitchOptions], MessageId>({
  name: 'no-unhandled-case',
  meta: {
    type: 'problem',
    docs: { description: 'Require a switch, or an if chain over a failure, to deal with every case' },
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        additionalProperties: false,
        properties: {
          onlyFailures: { type: 'boolean', description: 'Whether a switch over what is no failure is left alone.' },
          allowOpenEnded: {
            type: 'boolean',
            description:
              'Whether a switch may pick out a few keys, characters, `typeof` results or members of a large union, or only override a value that is set before it.',
          },
          requireAssertNever: {
            type: 'boolean',
            description: 'Whether a switch over a union needs a default that stops compiling when the union grows.',
          },
        },
      },
    ],
    defaultOptions: [{ requireAssertNever: false, onlyFailures: false, allowOpenEnded: true }],
    messages: {
      missing: 'This switch has no case for {{members}}. Add the cases, or a default.',
      open: 'This switch has no default, and {{subject}} can be more than its cases. Add a default, or a `// no default` comment.',
      hidden: 'This default hides {{members}}. Give each a case.',
      notAsserted: 'A new member of this union would go unnoticed. Add a default that asserts `never`.',
      chain: 'This chain passes over {{members}} in silence. Add a branch for each kind of failure, or an `else`.',
      addCases: 'Add the missing cases.',
      addThrow: 'Add a default that throws.',
      addBreak: 'Add a default that does nothing.',
      addNever: 'Add a default that asserts `never`.',
    },
  },
  create(context, file) {
    const { project } = file;
    const [options] = context.options;
    const listed = (types: readonly ts.Type[]): string => {
      const names = types.slice(0, MAX_NAMED).map((type) => `\`${project.checker.typeToString(type)}\``);
      return names.join(', ') + (types.length > MAX_NAMED ? ` and ${types.length - MAX_NAMED} more` : '');
    };
    return {
      SwitchStatement(visited) {
        const statement = file.node(visited);
        const gap = gapInSwitch(project, statement, options);
        if (!gap) return;
        const { kind, missing, clause } = gap;
        const { expression } = statement;
        const mayThrow = file.allowsThrows;
        const lacksDefault = kind === 'missing' || kind === 'open';
        if (lacksDefault && file.leavesTo('default-case')) return;
        if (kind === 'missing' && file.leavesTo('@typescript-eslint/switch-exhaustiveness-check')) return;
        // With `requireAssertNever`, no default stands in for a kind of failure.
        const needsCases = options.requireAssertNever && kind === 'missing' && isAboutFailure(project, expression);
        const mayDoNothing =
          !isAboutFailure(project, expression) && !(options.requireAssertNever && kind === 'missing');
        const name = dottedName(expression) && expression.getText();
        context.report({
          loc: clause
            ? file.locate(clause, { start: clause.getStart(), end: clause.getStart() + 'default'.length })
            : file.locate(expression),
          messageId: kind,
          data: { members: listed(missing), subject: name ? `\`${name}\`` : 'its value' },
          suggest: file.suggest(statement, () => [
            ['addCases', missing.length > 0 && addCases(project, statement, missing)],
            ['addThrow', lacksDefault && mayThrow && !needsCases && addThrowingDefault(project, statement)],
            ['addBreak', lacksDefault && mayDoNothing && addEmptyDefault(project, statement)],
            ['addNever', kind === 'notAsserted' && addNeverDefault(project, statement, mayThrow)],
          ]),
        });
      },
      IfStatement(visited) {
        const gap = visited.alternate && failuresMissedByChain(project, file.node(visited), options);
        if (gap)
          context.report({ loc: file.locate(gap.subject), messageId: 'chain', data: { members: listed(gap.missing) } });
      },
    };
  },
});
