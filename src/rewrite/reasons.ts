// Every reason for which a rewrite is refused, with its wording and its way out.

interface Wording {
  /** Why the throw is not converted, as a clause that can follow "because". A refusal supplies each `{key}` in it. */
  text: string;
  wayOut: string;
}

const RETURN_TYPE = 'Give the function a return type, and export the types that it names.';
const PLAIN_FUNCTION = 'Move the check into a plain function, such as a static `create`, and run again.';
const TEST_AT_CALL = 'Check for the failure at the call site, and remove its branch from the catch.';
const SIMPLER_CATCH = 'Write the catch as plain `if (error instanceof X)` branches, followed by a rethrow.';
const ASYNC = 'Make the function `async`, and write `throw` and `await` in it.';
const AWAIT = 'Await the call where it is made.';
const SPLIT = 'Split it with --split or the quick fix, which leaves its other callers alone.';
const CHECK = 'Check the Result at that place, and act on its error.';
const MOCK = 'Convert it by hand, with the mock or the other object.';
const BY_HAND = 'Convert it by hand.';
const KEEP = 'Keep the throw: it is how that code reports a failure.';
const RESULT = "Set the policy's `result` to a library or a type that can express it.";
const POLICY = 'Correct `result` in the policy.';
const MIGRATE = 'Run `error-policy migrate`, which changes every file.';
const COMMENT = 'Move that comment to a line of its own above the statement, and run again.';
const MODULE = 'Choose a place that every file can import with --result-module.';
const OWN_STATEMENT = 'Move the call into a statement of its own, as in `const value = call()`.';

/** A caller that would carry on after a returned failure. `what` says what happens to the Result there. */
function uncheckedResult<What extends string>(what: What) {
  return { text: `the Result ${what} at {place}, so only the throw stops the work there`, wayOut: CHECK } as const;
}

/** The reasons by obstacle, which is the group that `migrate` lists a throw in. The ids of both are public. */
export const REASONS = {
  'only-rethrown': {
    'only-rethrown': {
      text: 'every caller would only throw it again',
      wayOut: 'Catch it by its class where it matters, or leave out --only-checked.',
    },
  },

  'compiler-error': {
    'unknown-return-type': { text: 'its return type is unknown', wayOut: RETURN_TYPE },
    'unwritable-type': { text: 'a type that it needs cannot be written in this file', wayOut: RETURN_TYPE },
    'undeclared-name': { text: '`{name}` has no declaration', wayOut: RETURN_TYPE },
    'cannot-import': {
      text: '`{name}` cannot be imported here',
      wayOut: 'Export it from a module that this file can import.',
    },
    'cannot-name': { text: '`{name}` cannot be named here', wayOut: 'Export it from its module.' },
    'not-a-module': {
      text: 'the file is not a module, and cannot import `{name}`',
      wayOut: 'Make the file an ES module.',
    },
    'unused-name': {
      text: '`{name}` would be left unused',
      wayOut: 'Convert it by hand, and remove what is then unused.',
    },
    'compiler-error': { text: 'converting it would add a compiler error: {message}', wayOut: RETURN_TYPE },
  },

  'public-api': {
    'public-api': {
      text: "`{name}` is part of the package's public API, and its package.json is not `private`",
      wayOut:
        'Set "private": true in its package.json if it is not published. Otherwise split it with --split or the quick fix.',
    },
  },

  'outside-caller': {
    'outside-caller': {
      text: '`{name}` may be called from {place}, which is not in this project',
      wayOut: "Run from the workspace's root, or add that file to a tsconfig.",
    },
    'visible-outside-file': { text: '`{name}` can be called from other files', wayOut: MIGRATE },
    'used-in-other-file': { text: '`{name}` is used in another file, {place}', wayOut: MIGRATE },
    'unwritable-caller': { text: '{place} may not be changed: {why}', wayOut: '{remedy}' },
    'unwritable-dependency': {
      text: 'it needs a change in {place}, which may not be changed: {why}',
      wayOut: 'Export its error class from that file by hand. Otherwise: {remedy}',
    },
    'unwritable-file': { text: 'its file may not be changed: {why}', wayOut: '{remedy}' },
  },

  'no-caller': {
    'never-constructed': {
      text: '`{name}` may have callers that cannot be seen: nothing in this project, except tests, constructs the class at {place}',
      wayOut: 'If a framework constructs it, tag it `@errorBoundary`. If nothing does, delete it.',
    },
    'no-caller': {
      text: '`{name}` has no caller in this project',
      wayOut: 'If a framework calls it, tag it `@errorBoundary`. If nothing does, delete it.',
    },
    'only-test-callers': {
      text: '`{name}` has no caller in this project, except tests and itself',
      wayOut: 'If a framework calls it, tag it `@errorBoundary`. If nothing does, delete it.',
    },
  },

  'unseen-callers': {
    'called-as-callback': { text: '`{name}` may be called as a callback, at {place}', wayOut: SPLIT },
    'hidden-override': {
      text: '`{name}` is overridden in a way that the types do not show, at {place}',
      wayOut: BY_HAND,
    },
    'global-function': {
      text: '`{name}` is a global, which any script or page may call: {place} is not in a module',
      wayOut: 'Make its file a module, with an `import` or an `export`.',
    },
    'called-by-eval': {
      text: '`{name}` may be called by the `eval` at {place}',
      wayOut: 'Remove the `eval`, or convert it by hand.',
    },
    'untyped-call': {
      text: '`{name}` may be called on a value whose type does not show it, at {place}',
      wayOut: 'Give that value the type of its class.',
    },
    'run-from-text': {
      text: 'it is in a function whose source text may be evaluated elsewhere: {place}',
      wayOut: BY_HAND,
    },
    'too-many-callers': { text: 'the function has too many callers to analyse', wayOut: BY_HAND },
    escapes: {
      text: '`{name}` may have callers that cannot be seen: {place}',
      wayOut:
        'If a framework calls it, tag it `@errorBoundary`. Otherwise pass that code only the methods that it needs, or split it with --split or the quick fix.',
    },
    'only-escapes': {
      text: '`{name}` has no caller in this project: {place}',
      wayOut: 'If a framework calls it, tag it `@errorBoundary`.',
    },
    'aliased-call': { text: '`{name}` may be called under another name, at {place}', wayOut: SPLIT },
    'computed-call': {
      text: '`{name}` may be called by a computed key, at {place}',
      wayOut: 'Call it by its name there.',
    },
    'structural-call': {
      text: '`{name}` may be called through another type of the same shape, at {place}',
      wayOut: 'Give that value the type of its class.',
    },
    'used-by-template': { text: 'a template may use it', wayOut: SPLIT },
    'unparsed-file': {
      text: '`{name}` may be called from {place}, which does not parse',
      wayOut: 'Fix the syntax error or the merge conflict in that file, and run again.',
    },
  },

  'used-as-value': {
    'used-as-value': {
      text: '`{name}` is used as a value, in {place}',
      wayOut: 'Call it in an arrow, as in `(row) => toUser(row)`, or split it with --split or the quick fix.',
    },
    'call-on-union': {
      text: 'a call of `{name}` may reach another method, in {place}',
      wayOut: 'Give the classes a common interface that declares the method.',
    },
    'other-callee': {
      text: 'the call of `{name}` at {place} may run a mock or another implementation, from {origin}',
      wayOut: MOCK,
    },
    'mock-not-rewritten': {
      text: 'the mock of `{name}` at {place} cannot be made to give a Result',
      wayOut: 'Set what that mock gives with `mockResolvedValue` or an inline function, in a `beforeEach`.',
    },
    'unknown-receiver': {
      text: 'the call of `{name}` at {place} may be on an unknown object, which comes from {origin}',
      wayOut: SPLIT,
    },
  },

  callback: {
    'in-callback': {
      text: 'it is in a callback, whose caller does not expect a Result',
      wayOut: 'Move the check out of the callback, into a named function or a `for` loop.',
    },
    'top-level': { text: 'it reaches the top level of a module', wayOut: KEEP },
    'reaches-test': { text: 'it reaches a test', wayOut: 'Assert on the Result in that test.' },
    'promise-not-awaited': { text: 'its promise is not awaited where it is made', wayOut: AWAIT },
    'promise-not-returned': { text: 'its promise is not returned directly', wayOut: ASYNC },
    'run-from-must-throw': { text: 'it is called from {callback}, in {place}, which must throw to fail', wayOut: KEEP },
    'throws-before-promise': {
      text: '`{name}` throws before it returns its promise, and a caller could tell the difference, at {place}',
      wayOut: ASYNC,
    },
    executor: { text: "its promise's executor is not an inline function with a named `resolve`", wayOut: ASYNC },
    rejection: { text: 'its rejection cannot be rewritten', wayOut: ASYNC },
    'resolve-shadowed': { text: '`{name}` is shadowed where it rejects', wayOut: 'Rename the inner variable.' },
    'resolve-passed-on': {
      text: '`{name}` is not simply called with a value',
      wayOut: 'Call it in an arrow, as in `(value) => resolve(value)`.',
    },
    'resolve-typed': {
      text: '`{name}` has a declared type',
      wayOut: 'Remove that type, and give the function a return type.',
    },
    'cannot-return-there': { text: 'the function cannot return it from there', wayOut: AWAIT },
    'reaches-boundary': { text: 'it reaches {boundary}', wayOut: KEEP },
    'reaches-must-throw': { text: 'it reaches {callback}, which must throw to fail', wayOut: KEEP },
  },

  'fixed-signature': {
    'shared-signature': { text: '`{name}` has to match other declarations', wayOut: MIGRATE },
    'called-by-language': { text: 'the runtime calls `{name}` implicitly', wayOut: PLAIN_FUNCTION },
    'library-interface': {
      text: "`{name}` implements a library's interface",
      wayOut:
        'Tag it `@errorBoundary` if the library handles its throws. Otherwise split it with --split or the quick fix.',
    },
    accessor: { text: '`{name}` is an accessor', wayOut: 'Make it a method.' },
    generator: {
      text: '`{name}` is a generator',
      wayOut: 'Check the input in a plain function, before the generator starts.',
    },
    decorated: { text: '`{name}` is decorated', wayOut: SPLIT },
    overloaded: { text: '`{name}` is overloaded', wayOut: SPLIT },
    'type-predicate': {
      text: '`{name}` narrows the type of its argument',
      wayOut: 'Return the checked value, in place of narrowing the argument.',
    },
    'two-names': { text: '`{name}` has two names', wayOut: 'Give the function one name.' },
    'never-returns': {
      text: '`{name}` never returns',
      wayOut: 'Have it return the error, and let each caller throw or return that.',
    },
    'returns-result': { text: '`{name}` already returns a Result', wayOut: BY_HAND },
    'mixed-promise': { text: '`{name}` does not always return a plain promise', wayOut: ASYNC },
    reassignable: { text: '`{name}` may be reassigned', wayOut: 'Declare it with `const`.' },
    'mixed-async': {
      text: '`{name}` is async in one declaration and not in another',
      wayOut: 'Make all of its declarations return a promise.',
    },
    'declared-type': {
      text: '`{name}` has a declared type that cannot change, at {place}',
      wayOut:
        "Move the types from the variable into the function's own signature, or split it with --split or the quick fix.",
    },
    'in-constructor': { text: 'a constructor cannot return a Result', wayOut: PLAIN_FUNCTION },
    'jsdoc-type': {
      text: 'its type is declared with a JSDoc `@type` tag',
      wayOut: 'Write its type with `@param` and `@returns`.',
    },
  },

  catch: {
    'branch-written-twice': { text: 'a branch of its catch would be written twice', wayOut: TEST_AT_CALL },
    'unknown-catch': { text: 'its catch cannot be analysed', wayOut: SIMPLER_CATCH },
    'catch-all': { text: 'it ends in a catch that treats every error alike', wayOut: SIMPLER_CATCH },
    'no-plain-branch': { text: 'its catch cannot be written as one plain branch', wayOut: TEST_AT_CALL },
    'promise-catch-rethrows': { text: 'a `.catch` rethrows it', wayOut: AWAIT },
    'boundary-catch': { text: 'it reaches the catch of a boundary', wayOut: 'Give that catch a branch for the class.' },
    'caught-in-own-function': {
      text: 'it is caught in its own function',
      wayOut: 'Do what the catch does at the place of the throw, or move the check out of the `try`.',
    },
    'intricate-catch': { text: 'a catch that it reaches is too complex to rewrite', wayOut: SIMPLER_CATCH },
    'unseen-handler': {
      text: 'a handler that it reaches is not in the project',
      wayOut: 'Write the handler as a `try` and a `catch`.',
    },
    'catch-needs-wide-type': {
      text: 'a catch that it reaches uses the error in a way that its type would not allow',
      wayOut: SIMPLER_CATCH,
    },
    'catch-reads-narrowed': {
      text: 'a catch that it reaches reads a variable that the `try` narrows',
      wayOut: TEST_AT_CALL,
    },
    'promise-catch': {
      text: 'its `.catch` cannot be rewritten',
      wayOut: 'Write the handler as a `try` and a `catch`.',
    },
    'rethrow-does-not-leave': { text: 'a failure cannot be passed on from a catch', wayOut: TEST_AT_CALL },
    'empty-branch': { text: 'its catch would become an empty branch', wayOut: TEST_AT_CALL },
    'catch-relies-on-throw': { text: '{place} relies on `{name}` being thrown', wayOut: TEST_AT_CALL },
    'catch-acts-on-throw': {
      text: 'the code at {place} acts when `{name}` is thrown, as a rollback does, and would not see it returned',
      wayOut: 'Do the same for a returned failure there, and convert the throw by hand.',
    },
    'throw-not-followed': {
      text: '`{name}` cannot be followed past {place}, where a throw may cause a rollback',
      wayOut: 'See whether that code relies on the throw. If it does not, convert the throw by hand.',
    },
  },

  'unchecked-result': {
    'result-does-not-admit': {
      text: "the function's Result does not admit `{name}`",
      wayOut: "Add the class to the Result's type, and check the Result in every caller.",
    },
    'result-loses-type': uncheckedResult('loses its type'),
    'result-dropped': uncheckedResult('is dropped'),
    'result-not-checked': uncheckedResult('is not checked'),
    'result-checked-late': uncheckedResult('is not checked before the work continues'),
    'result-unwrapped': uncheckedResult('is unwrapped with no check'),
    'result-read-unchecked': uncheckedResult('is read with no check'),
    'result-expected-to-reject': uncheckedResult('is expected to reject'),
    'result-only-noted': uncheckedResult('is passed to a helper, and the work continues'),
    'result-to-unseen-caller': uncheckedResult('goes to a caller that cannot be seen'),
    'result-defaulted': uncheckedResult('is used without telling its failures apart'),
    'result-handed-on': {
      text: 'the Result goes to {taker} at {place}, so only the throw stops the work there',
      wayOut: CHECK,
    },
    'result-in-list': {
      text: 'the Result goes into {taker} at {place}, so only the throw stops the work there',
      wayOut: CHECK,
    },
    'result-hidden-from-runner': {
      text: 'the Result is hidden from {taker}, which runs the callback at {place}, so only the throw stops the work there',
      wayOut: KEEP,
    },
    'caller-needs-new-check': {
      text: 'the check of `{name}` at {place} would mistake the new failure for an existing one',
      wayOut: 'Add a branch for the new class there, and convert the throw by hand.',
    },
  },

  'call-site': {
    'no-room-for-statement': { text: 'no statement can be inserted before the call', wayOut: OWN_STATEMENT },
    'call-in-narrowing': {
      text: 'the call is in a condition that narrows a type for the code after it',
      wayOut: OWN_STATEMENT,
    },
    'call-after-falsy-value': { text: 'the call follows `&&` on a string or a number', wayOut: OWN_STATEMENT },
    'call-passes-promise': { text: 'the call is given a promise to pass through', wayOut: OWN_STATEMENT },
    'call-in-logical-assignment': { text: 'the call is in a logical assignment', wayOut: OWN_STATEMENT },
    'call-changes-target': {
      text: 'the call is in an assignment to a target that it could change',
      wayOut: OWN_STATEMENT,
    },
    'call-in-unawaited-call': {
      text: 'one converted call is an argument of another, whose promise is not awaited',
      wayOut: OWN_STATEMENT,
    },
    'call-in-indivisible-expression': {
      text: 'the call is in an expression that cannot be split into statements',
      wayOut: OWN_STATEMENT,
    },
    'argument-loses-type': {
      text: 'an argument that comes before the call would lose its type',
      wayOut: OWN_STATEMENT,
    },
    'tuple-spread': { text: 'a tuple is spread before the call', wayOut: OWN_STATEMENT },
    'call-replaces-method': {
      text: 'the call is an argument of a method that it could replace',
      wayOut: OWN_STATEMENT,
    },
    'call-in-default': { text: 'the call is a default value in a pattern', wayOut: OWN_STATEMENT },
    'call-in-loop-initialiser': { text: 'the call is one of several initialisers of a loop', wayOut: OWN_STATEMENT },
    'call-in-loop-head': {
      text: 'the call is in the head of a loop, and cannot move into its body',
      wayOut: OWN_STATEMENT,
    },
    'use-not-rewritten': { text: 'a use of its value cannot be rewritten', wayOut: OWN_STATEMENT },
    'optional-call': {
      text: '`{name}` is called in an optional chain, in {place}',
      wayOut: 'Test for the object in an `if`, in place of `?.`.',
    },
    'contextual-call': {
      text: 'a call of `{name}` infers a type argument from its context, in {place}',
      wayOut: 'Write out the type arguments of that call.',
    },
  },

  'result-type': {
    'unbuildable-result': { text: 'a Result of {library} cannot be built by hand', wayOut: BY_HAND },
    'old-library': {
      text: 'the installed version of {name} lacks something that a rewrite would use',
      wayOut: "Upgrade it, or set the policy's `result`.",
    },
    'result-module-missing': {
      text: 'the policy\'s result comes from "{from}", which is not in the program',
      wayOut: POLICY,
    },
    'result-export-missing': { text: '"{from}" does not export the policy\'s `{name}`', wayOut: POLICY },
    'not-a-result': { text: "the policy's `{name}` does not have the shape of a Result", wayOut: POLICY },
    'library-missing': {
      text: "the policy's result, {library}, is not installed",
      wayOut: 'Install it, or correct `result` in the policy.',
    },
    'result-lacks-part': {
      text: "the project's Result lacks a constructor, a test or a type that the rewrite needs",
      wayOut: RESULT,
    },
    'result-cannot-carry': {
      text: "the project's Result cannot carry `{name}`",
      wayOut: "Make the class fit the Result's constraint on its failures.",
    },
    'result-needs-concrete-type': { text: "the library's constructors need a concrete type", wayOut: RESULT },
    'no-rethrow-helper': { text: 'there is no `orThrow` to import', wayOut: MODULE },
    'needs-error': {
      text: 'a plain failure cannot be made into its error again where that is needed',
      wayOut: 'Give the failure to `toHttpError` there, and convert the call by hand.',
    },
    'entry-cannot-import': { text: "the package's entry point cannot import the Result module", wayOut: MODULE },
  },

  comment: {
    'comment-lost': { text: 'a comment would be lost', wayOut: COMMENT },
    'directive-line': {
      text: 'it would change a line that a `@ts-` comment covers',
      wayOut: 'Fix the error that the comment hides, and remove the comment.',
    },
    'comment-in-import': { text: 'an import that has to change holds a comment', wayOut: COMMENT },
    'ambiguous-comment': {
      text: 'its comment would have to change, and an identical comment makes the edit ambiguous',
      wayOut: 'Remove the `@throws` tag, and run again.',
    },
  },

  'new-name': {
    'name-taken': { text: 'the name `{name}` is taken, at {place}', wayOut: 'Rename one of the two.' },
    'exports-have-meaning': {
      text: '{reader} treats each export of its file specially',
      wayOut: 'Move the function to a module of its own.',
    },
    'function-directive': {
      text: "`{name}` is marked `'{directive}'`",
      wayOut: 'Move the check into a plain function that it calls.',
    },
    'container-is-table': {
      text: 'its object or module is enumerated, or used as a lookup table: {place}',
      wayOut: 'Move the function out of that object or module, and leave a call of it there.',
    },
    'container-is-implemented': {
      text: '{place} has to be assignable to the type that declares it, and would lack the new member',
      wayOut: 'Declare an interface for what the two have in common, and use that as the type.',
    },
    'unreachable-version': {
      text: 'a wrapper of `{name}` could not reliably refer to its Result version',
      wayOut: 'Move the function out of its object or class.',
    },
    'detached-method': {
      text: '`{name}` is detached from its object at {place}, and may run with another `this`',
      wayOut: 'Call it in an arrow there, as in `(id) => notes.get(id)`.',
    },
    'not-declared-alone': {
      text: '`{name}` has no declaration of its own, beside which a Result version could go',
      wayOut: 'Declare it in a statement of its own, with a plain name.',
    },
    'implicit-arguments': {
      text: '`{name}` uses `arguments`, or a `this` that a wrapper would not pass on',
      wayOut: 'Take them as parameters.',
    },
    'calls-hooks': { text: '`{name}` calls a hook, which only a component or a hook may do', wayOut: KEEP },
  },

  wrapper: {
    'wrapper-replaced': {
      text: '`{name}` is overridden, replaced or mocked at {place}, which a call of its Result version would bypass',
      wayOut: MOCK,
    },
    'wrapper-intercepted': {
      text: 'calls of `{name}` may go through the decorator or the proxy at {place}',
      wayOut: BY_HAND,
    },
    'wrapper-not-named': {
      text: 'the call reaches `{name}` through an interface, or an object that has no Result version of it',
      wayOut: 'Add the Result version to that type and to each implementation, and move the call by hand.',
    },
    'wrapper-differs': {
      text: '`{name}` and its Result version differ in their defaults, types, value, `this` or kind of declaration',
      wayOut: 'Make the two declarations alike.',
    },
    'version-overridden': {
      text: '`{name}` is overridden at {place}, and may fail in other ways there',
      wayOut: 'Move the calls by hand, with a branch for the failures of each implementation.',
    },
    'wrapper-would-be-unused': { text: '`{name}` would be left unused, and cannot be removed', wayOut: BY_HAND },
    'outside-slice': {
      text: '`{name}` is still called at {place}, which the route does not run',
      wayOut: 'Migrate the routes that run it, or run without --route.',
    },
    'split-deferred': {
      text: 'the functions that `{name}` calls or overrides are split first',
      wayOut: 'Run `--fix` again.',
    },
    'follows-split': {
      text: 'the callers of a Result version would get a failure that they have no branch for',
      wayOut: MIGRATE,
    },
    'thrown-again': {
      text: 'its caller throws every failure again',
      wayOut: 'Give that caller a branch for the failure.',
    },
  },

  other: {
    'rejects-with-nothing': { text: 'it rejects with nothing', wayOut: 'Reject with an error.' },
    'not-a-class': {
      text: 'what it throws is not an instance of a class',
      wayOut: 'Throw an instance of an error class.',
    },
    'caller-not-converted': { text: 'a suggestion converts only one function, and not its callers', wayOut: MIGRATE },
    'other-result': { text: 'its caller uses another kind of Result', wayOut: 'Set one `result` in the policy.' },
    'private-use-characters': {
      text: 'the file holds private-use characters',
      wayOut: 'Write those characters as escapes, such as `\\u{F0000}`.',
    },
    'no-plain-rewrite': { text: 'no safe way to write it was found', wayOut: BY_HAND },
    'suggestion-declined': { text: '{why}', wayOut: BY_HAND },
  },
} as const satisfies Record<string, Record<string, Wording>>;

export type Obstacle = keyof typeof REASONS;

export const OBSTACLES: Record<Obstacle, string> = {
  'only-rethrown': 'Every caller would only throw it again',
  'compiler-error': 'The outcome would not compile',
  'public-api': "It is part of a published package's API",
  'outside-caller': 'A file that it needs cannot be changed from here',
  'no-caller': 'Nothing in the project calls it, or constructs its class',
  'unseen-callers': 'It may have callers that cannot be seen',
  'used-as-value': 'It is passed around or mocked, and not only called',
  callback: 'It is in a callback, or its promise is not awaited or returned',
  'fixed-signature': 'Its signature cannot take a Result',
  catch: 'A catch depends on the throw',
  'unchecked-result': 'Its function returns a Result already, but its type or its callers do not handle this failure',
  'call-site': 'A call site has no room for a check',
  'result-type': "The project's Result cannot express it",
  comment: 'A comment is in the way',
  'new-name': 'Adding a Result version could change behaviour',
  wrapper: 'Its wrapper is still needed',
  other: 'It has no safe rewrite',
};
