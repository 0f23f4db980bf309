import { returnsFailure } from '../faults/results/unexpected-failures.js';
import { jumpOf, throwBranchedOn } from '../faults/throws/control-flow.js';
import { placeOf } from '../flow/throwing/throw-finder.js';
import { createRule } from './support/create-rule.js';
import { headOfHandler, headOfThrow, visitErrorFlow } from './support/visitors.js';

const WHY = {
  'singled-out': 'singles it out',
  ignored: 'never looks at it',
  'only-way-in': 'has no other way in',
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
    const { project } = file;
    return visitErrorFlow(file, {
      onThrow(site) {
        const jump = jumpOf(project, site.node);
        if (!jump) return;
        const data = { place: placeOf(jump.handler.node), why: WHY[jump.reason] };
        context.report({ loc: file.locate(site.node, headOfThrow(site)), messageId: 'jump', data });
      },
      onHandler(handler) {
        const thrown = throwBranchedOn(project, handler);
        // Turning the throw into a failure here is what the other rule asks for.
        if (!thrown || (file.isOn('wrap-throwing-calls') && returnsFailure(project, handler))) return;
        const data = { name: thrown.error.name, place: placeOf(thrown.source) };
        context.report({ loc: file.locate(handler.node, headOfHandler(handler)), messageId: 'branch', data });
      },
    });
  },
});
