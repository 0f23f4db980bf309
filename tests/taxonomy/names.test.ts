import { describe, expect, test } from 'vitest';
import { kindOfName } from '../../src/taxonomy/names.js';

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
