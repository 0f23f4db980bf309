import { fileAndLineOf } from '../compiler/files/paths.js';
import { BRANCH_VERDICT } from '../faults/handlers/verdict.js';
import { THROW_VERDICT } from '../faults/throws/verdict.js';
import { createRule } from './support/create-rule.js';
import { headOfHandler, headOfThrow, visitErrorFlow } from './support/visitors.js';

const WHY = {
  'singled-out': 'singles it out',
  ignored: 'never looks at it',
  'only-source': 'has no other way in',
};

export default createRule({
  name: 'no-throw-for-control-flow',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow a throw whose only job is to reach a catch that carries on' },
    schema: [],
    messages: {
      jump: 'This throw is only a jump to the catch in {{place}}, which {{why}}. Use `return`, `break` or an `if`.',
      branch:
        'This catch branches on `{{name}}`, which the project throws itself in {{place}}. Return it from there in a ' +
        'Result, and branch on that.',
    },
  },
  create(context, file) {
    return visitErrorFlow(file, {
      onThrow(site) {
        const jump = file.faultOf(site, THROW_VERDICT, 'no-throw-for-control-flow');
        if (!jump) return;
        const data = { place: fileAndLineOf(jump.handler.node), why: WHY[jump.reason] };
        context.report({ loc: file.locate(site.node, headOfThrow(site)), messageId: 'jump', data });
      },
      onHandler(handler) {
        const thrown = file.faultOf(handler, BRANCH_VERDICT, 'no-throw-for-control-flow');
        if (!thrown) return;
        const data = { name: thrown.error.name, place: fileAndLineOf(thrown.source) };
        context.report({ loc: file.locate(handler.node, headOfHandler(handler)), messageId: 'branch', data });
      },
    });
  },
});
