import { describe, expect, test } from 'vitest';
import { kindOfName } from '../../dist/taxonomy/names.js';
import { ruleCases } from '../support/rule-cases.js';

describe('the kind that a name suggests', () => {
  const NAMES = {
    validation:
      'ValidationError InvalidEmailError MalformedRequest BadRequestException NameTooLongError SchemaValidationError',
    outcome:
      'OrderNotFound HTTPNotFoundError InsufficientFundsError EmailAlreadyExistsError DuplicateKey ForbiddenError ' +
      'PaymentDeclined TokenExpiredError InvalidCredentialsError InvalidStateTransitionError OutOfStock MethodNotAllowed',
    infrastructure:
      'ConfigNotFoundError InvalidConfigurationError DatabaseError DbError TimeoutError ServiceUnavailable HostUnreachable',
    bug: 'InvalidStateError InvariantError NotImplementedError UnreachableCaseError AlreadyInitializedError InternalError',
    signal: 'AbortError RedirectError OperationCancelledError',
    undefined:
      'Error AppError DomainError HandlerNotFoundError ModuleNotFound InvalidResponseError InvalidArgumentError SeatUnavailable OrderCancelledError',
  };
  test.each(Object.entries(NAMES).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind])))(
    '%s: %s',
    (name, kind) => {
      expect(String(kindOfName(name))).toBe(kind);
    },
  );
});

const throwing = (declarations, thrown) => `${declarations}\nexport function run() { if (compute()) ${thrown}(); }`;

ruleCases('no-throw-expected', 'where a kind comes from', {
  policy: {
    errors: {
      outcome: [
        'Listed',
        { from: 'file', name: ['InOneFile'], path: 'errors/index.ts' },
        { from: 'package', package: '@shop/errors', name: 'FromPackage' },
      ],
      bug: ['Overruled', { from: 'package', package: 'yup', name: 'ValidationError' }],
    },
  },
  files: {
    'errors/index.ts': 'export class InOneFile extends Error {}\n',
    'barrel.ts': `export { InOneFile as Renamed } from './errors/index.js';\n`,
    'shop-errors/package.json': '{ "name": "@shop/errors" }',
    'shop-errors/index.ts': 'export class FromPackage extends Error {}\n',
  },
  cases: {
    'a class that the policy lists': {
      code: throwing('class Listed extends Error {}', '«throw new Listed»'),
      message: '(by the policy)',
    },
    'its subclass': {
      code: throwing('class Listed extends Error {}\nclass Sub extends Listed {}', '«throw new Sub»'),
      message: '(by the policy on `Listed`)',
    },
    'a re-export of a class in a named file': throwing(`import { Renamed } from './barrel.js';`, '«throw new Renamed»'),
    "a sibling package's class": throwing(
      `import { FromPackage } from './shop-errors/index.js';`,
      '«throw new FromPackage»',
    ),
    'a nearer tag than the policy': {
      code: throwing(
        'class Overruled extends Error {}\n/** @errorKind outcome */\nclass Sub extends Overruled {}',
        '«throw new Sub»',
      ),
      message: '(by its tag)',
    },
    'a tag on a class expression': throwing(
      '/** @errorKind validation */\nconst Made = class extends Error {};',
      '«throw new Made»',
    ),
    'the name of a base class': {
      code: throwing('class Gone extends OrderNotFoundError {}', '«throw new Gone»'),
      message: 'by the name of `OrderNotFoundError`',
    },
    "valibot's error": `import { ValiError } from 'valibot';\nexport function run(e: { error: ValiError<never> }) { «throw e.error»; }`,
    'a namesake in another file': throwing('class InOneFile extends Error {}', 'throw new InOneFile'),
    'a tag that the policy overrules': throwing(
      '/** @errorKind outcome */\nclass Overruled extends Error {}',
      'throw new Overruled',
    ),
    "a stated kind on the base, against the class's own name": throwing(
      'class RowNotFound extends RangeError {}',
      'throw new RowNotFound',
    ),
    "a library's error that the policy overrules": `import { ValidationError } from 'yup';\nexport function run() { throw new ValidationError('no'); }`,
  },
});

ruleCases('no-throw-expected', 'infer: false', {
  policy: { infer: false },
  cases: {
    'a tag': throwing('/** @errorKind outcome */\nclass Tagged extends Error {}', '«throw new Tagged»'),
    "yup's error": `import { ValidationError } from 'yup';\nexport function run() { «throw new ValidationError»('no'); }`,
    'a name': throwing('', 'throw new OrderNotFoundError').trim(),
    'a message':
      'export function run(all: Set<string>, id: string) { if (!all.has(id)) throw new Error("Order not found"); }',
  },
});
