// Every reason for which a rewrite is refused, with its wording and its way out.

/** The groups in which `migrate` lists the throws that it leaves, each with its heading. The ids are public. */
export const OBSTACLES = {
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
} as const;

export type Obstacle = keyof typeof OBSTACLES;

type Data<Key extends string> = Record<Key, string>;
type Named = Data<'name'>;
/** A file and a line, or a phrase that has them. */
type Placed = Data<'place'>;

interface Wording {
  obstacle: Obstacle;
  /** Why the throw is not converted, as a clause that can follow "because". */
  text: string | ((data: never) => string);
  wayOut: string;
}

const RETURN_TYPE = 'Give the function a return type, and export the types that it names.';
const PLAIN_FUNCTION = 'Move the check into a plain function, such as a static `create`, and run again.';
const TEST_AT_CALL = 'Check for the failure at the call site, and remove its branch from the catch.';
const SIMPLER_CATCH = 'Write the catch as plain `if (error instanceof X)` branches, followed by a rethrow.';
const ASYNC = 'Make the function `async`, and write `throw` and `await` in it.';
const AWAIT = 'Await the call where it is made.';
const SPLIT = 'Split it with the quick fix, which leaves its other callers alone.';
const CHECK = 'Check the Result at that place, and act on its error.';
const MOCK = 'Convert it by hand, with the mock or the other object.';
const BY_HAND = 'Convert it by hand.';
const KEEP = 'Keep the throw: it is how that code reports a failure.';
const RESULT = "Set the policy's `result` to a library or a type that can express it.";
const POLICY = 'Correct `result` in the policy.';
const MIGRATE = 'Run `error-policy migrate`, which changes every file.';
const COMMENT = 'Move that comment to a line of its own above the statement, and run again.';
const MODULE = 'Choose a place that every file can import with --result-module.';

/** A call site at which no check can be written. */
function awkwardCall(text: string) {
  const wayOut = 'Move the call into a statement of its own, as in `const value = call()`.';
  return { obstacle: 'call-site', text, wayOut } as const;
}

/** A caller that would carry on after a returned failure. `what` says what happens to the Result there. */
function uncheckedResult(what: string) {
  const text = ({ place }: Placed): string => `the Result ${what} at ${place}, so only the throw stops the work there`;
  return { obstacle: 'unchecked-result', text, wayOut: CHECK } as const;
}

export const REASONS = {
  'only-rethrown': {
    obstacle: 'only-rethrown',
    text: 'every caller would only throw it again',
    wayOut: 'Catch it by its class where it matters, or leave out --only-checked.',
  },

  'unknown-return-type': { obstacle: 'compiler-error', text: 'its return type is unknown', wayOut: RETURN_TYPE },
  'unwritable-type': {
    obstacle: 'compiler-error',
    text: 'a type that it needs cannot be written in this file',
    wayOut: RETURN_TYPE,
  },
  'undeclared-name': {
    obstacle: 'compiler-error',
    text: ({ name }: Named) => `\`${name}\` has no declaration`,
    wayOut: RETURN_TYPE,
  },
  'cannot-import': {
    obstacle: 'compiler-error',
    text: ({ name }: Named) => `\`${name}\` cannot be imported here`,
    wayOut: 'Export it from a module that this file can import.',
  },
  'cannot-name': {
    obstacle: 'compiler-error',
    text: ({ name }: Named) => `\`${name}\` cannot be named here`,
    wayOut: 'Export it from its module.',
  },
  'not-a-module': {
    obstacle: 'compiler-error',
    text: ({ name }: Named) => `the file is not a module, and cannot import \`${name}\``,
    wayOut: 'Make the file an ES module.',
  },
  'unused-name': {
    obstacle: 'compiler-error',
    text: ({ name }: Named) => `\`${name}\` would be left unused`,
    wayOut: 'Convert it by hand, and remove what is then unused.',
  },
  'compiler-error': {
    obstacle: 'compiler-error',
    text: ({ message }: Data<'message'>) => `converting it would add a compiler error: ${message}`,
    wayOut: RETURN_TYPE,
  },

  'public-api': {
    obstacle: 'public-api',
    text: ({ name }: Named) =>
      `\`${name}\` is part of the package's public API, and its package.json is not \`private\``,
    wayOut: 'Set "private": true in its package.json if it is not published. Otherwise split it with the quick fix.',
  },

  'outside-caller': {
    obstacle: 'outside-caller',
    text: ({ name, place }: Named & Placed) => `\`${name}\` may be called from ${place}, which is not in this project`,
    wayOut: "Run from the workspace's root, or add that file to a tsconfig.",
  },
  'visible-outside-file': {
    obstacle: 'outside-caller',
    text: ({ name }: Named) => `\`${name}\` can be called from other files`,
    wayOut: MIGRATE,
  },
  'used-in-other-file': {
    obstacle: 'outside-caller',
    text: ({ name, place }: Named & Placed) => `\`${name}\` is used in another file, ${place}`,
    wayOut: MIGRATE,
  },
  'unwritable-caller': {
    obstacle: 'outside-caller',
    text: ({ place }: Placed) =>
      `${place} may not be changed: it is generated, is not UTF-8, or is outside the project`,
    wayOut:
      'Save that file as UTF-8, or run from a folder that holds it. If it is generated, split the function with the quick fix.',
  },
  'unwritable-dependency': {
    obstacle: 'outside-caller',
    text: 'it needs a change in a file that may not be changed',
    wayOut: 'Export its error class from that file by hand, or run from a folder that holds the file.',
  },
  'unwritable-file': {
    obstacle: 'outside-caller',
    text: 'its file may not be changed: it is generated, is not UTF-8, or is outside the project',
    wayOut: "Save the file as UTF-8. If it is generated, leave it out of the policy's `files`.",
  },

  'never-constructed': {
    obstacle: 'no-caller',
    text: ({ name, place }: Named & Placed) =>
      `\`${name}\` may have callers that cannot be seen: nothing in this project, except tests, constructs the class at ${place}`,
    wayOut: 'If a framework constructs it, tag it `@errorBoundary`. If nothing does, delete it.',
  },
  'no-caller': {
    obstacle: 'no-caller',
    text: ({ name }: Named) => `\`${name}\` has no caller in this project`,
    wayOut: 'If a framework calls it, tag it `@errorBoundary`. If nothing does, delete it.',
  },
  'only-test-callers': {
    obstacle: 'no-caller',
    text: ({ name }: Named) => `\`${name}\` has no caller in this project, except tests and itself`,
    wayOut: 'If a framework calls it, tag it `@errorBoundary`. If nothing does, delete it.',
  },

  'called-as-callback': {
    obstacle: 'unseen-callers',
    text: ({ name, place }: Named & Placed) => `\`${name}\` may be called as a callback, at ${place}`,
    wayOut: SPLIT,
  },
  'hidden-override': {
    obstacle: 'unseen-callers',
    text: ({ name, place }: Named & Placed) =>
      `\`${name}\` is overridden in a way that the types do not show, at ${place}`,
    wayOut: BY_HAND,
  },
  'global-function': {
    obstacle: 'unseen-callers',
    text: ({ name, place }: Named & Placed) =>
      `\`${name}\` is a global, which any script or page may call: ${place} is not in a module`,
    wayOut: 'Make its file a module, with an `import` or an `export`.',
  },
  'called-by-eval': {
    obstacle: 'unseen-callers',
    text: ({ name, place }: Named & Placed) => `\`${name}\` may be called by the \`eval\` at ${place}`,
    wayOut: 'Remove the `eval`, or convert it by hand.',
  },
  'untyped-call': {
    obstacle: 'unseen-callers',
    text: ({ name, place }: Named & Placed) =>
      `\`${name}\` may be called on a value whose type does not show it, at ${place}`,
    wayOut: 'Give that value the type of its class.',
  },
  'run-from-text': {
    obstacle: 'unseen-callers',
    text: ({ place }: Placed) => `it is in a function whose source text may be evaluated elsewhere: ${place}`,
    wayOut: BY_HAND,
  },
  'too-many-callers': {
    obstacle: 'unseen-callers',
    text: 'the function has too many callers to analyse',
    wayOut: BY_HAND,
  },
  escapes: {
    obstacle: 'unseen-callers',
    text: ({ name, place }: Named & Placed) => `\`${name}\` may have callers that cannot be seen: ${place}`,
    wayOut:
      'If a framework calls it, tag it `@errorBoundary`. Otherwise pass that code only the methods that it needs, or split it with the quick fix.',
  },
  'only-escapes': {
    obstacle: 'unseen-callers',
    text: ({ name, place }: Named & Placed) => `\`${name}\` has no caller in this project: ${place}`,
    wayOut: 'If a framework calls it, tag it `@errorBoundary`.',
  },
  'aliased-call': {
    obstacle: 'unseen-callers',
    text: ({ name, place }: Named & Placed) => `\`${name}\` may be called under another name, at ${place}`,
    wayOut: SPLIT,
  },
  'computed-call': {
    obstacle: 'unseen-callers',
    text: ({ name, place }: Named & Placed) => `\`${name}\` may be called by a computed key, at ${place}`,
    wayOut: 'Call it by its name there.',
  },
  'look-alike-call': {
    obstacle: 'unseen-callers',
    text: ({ name, place }: Named & Placed) =>
      `\`${name}\` may be called through another type of the same shape, at ${place}`,
    wayOut: 'Give that value the type of its class.',
  },
  'used-by-template': { obstacle: 'unseen-callers', text: 'a template may use it', wayOut: SPLIT },
  'unparsed-file': {
    obstacle: 'unseen-callers',
    text: ({ name, place }: Named & Placed) => `\`${name}\` may be called from ${place}, which does not parse`,
    wayOut: 'Fix the syntax error in that file, and run again.',
  },

  'used-as-value': {
    obstacle: 'used-as-value',
    text: ({ name, place }: Named & Placed) => `\`${name}\` is used as a value, in ${place}`,
    wayOut: 'Call it in an arrow, as in `(row) => toUser(row)`, or split it with the quick fix.',
  },
  'call-on-union': {
    obstacle: 'used-as-value',
    text: ({ name, place }: Named & Placed) => `a call of \`${name}\` may reach another method, in ${place}`,
    wayOut: 'Give the classes a common interface that declares the method.',
  },
  'other-callee': {
    obstacle: 'used-as-value',
    text: ({ name, place, origin }: Data<'name' | 'place' | 'origin'>) =>
      `the call of \`${name}\` at ${place} may run a mock or another implementation, from ${origin}`,
    wayOut: MOCK,
  },
  'unknown-receiver': {
    obstacle: 'used-as-value',
    text: ({ name, place, origin }: Data<'name' | 'place' | 'origin'>) =>
      `the call of \`${name}\` at ${place} may be on an unknown object, which comes from ${origin}`,
    wayOut: SPLIT,
  },

  'in-callback': {
    obstacle: 'callback',
    text: 'it is in a callback, whose caller does not expect a Result',
    wayOut: 'Move the check out of the callback, into a named function or a `for` loop.',
  },
  'top-level': { obstacle: 'callback', text: 'it reaches the top level of a module', wayOut: KEEP },
  'reaches-test': { obstacle: 'callback', text: 'it reaches a test', wayOut: 'Assert on the Result in that test.' },
  'promise-not-awaited': { obstacle: 'callback', text: 'its promise is not awaited where it is made', wayOut: AWAIT },
  'promise-not-returned': { obstacle: 'callback', text: 'its promise is not returned directly', wayOut: ASYNC },
  'run-from-must-throw': {
    obstacle: 'callback',
    text: ({ callback, place }: Data<'callback' | 'place'>) =>
      `it is called from ${callback}, in ${place}, which must throw to fail`,
    wayOut: KEEP,
  },
  'throws-before-promise': {
    obstacle: 'callback',
    text: ({ name, place }: Named & Placed) =>
      `\`${name}\` throws before it returns its promise, and a caller could tell the difference, at ${place}`,
    wayOut: ASYNC,
  },
  executor: {
    obstacle: 'callback',
    text: "its promise's executor is not an inline function with a named `resolve`",
    wayOut: ASYNC,
  },
  rejection: { obstacle: 'callback', text: 'its rejection cannot be rewritten', wayOut: ASYNC },
  'resolve-shadowed': {
    obstacle: 'callback',
    text: ({ name }: Named) => `\`${name}\` is shadowed where it rejects`,
    wayOut: 'Rename the inner variable.',
  },
  'resolve-passed-on': {
    obstacle: 'callback',
    text: ({ name }: Named) => `\`${name}\` is not simply called with a value`,
    wayOut: 'Call it in an arrow, as in `(value) => resolve(value)`.',
  },
  'resolve-typed': {
    obstacle: 'callback',
    text: ({ name }: Named) => `\`${name}\` has a declared type`,
    wayOut: 'Remove that type, and give the function a return type.',
  },
  'cannot-return-there': { obstacle: 'callback', text: 'the function cannot return it from there', wayOut: AWAIT },
  'reaches-boundary': {
    obstacle: 'callback',
    text: ({ boundary }: Data<'boundary'>) => `it reaches ${boundary}`,
    wayOut: KEEP,
  },
  'reaches-must-throw': {
    obstacle: 'callback',
    text: ({ callback }: Data<'callback'>) => `it reaches ${callback}, which must throw to fail`,
    wayOut: KEEP,
  },

  'shared-signature': {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `\`${name}\` has to match other declarations`,
    wayOut: MIGRATE,
  },
  'called-by-language': {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `the runtime calls \`${name}\` implicitly`,
    wayOut: PLAIN_FUNCTION,
  },
  'library-interface': {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `\`${name}\` implements a library's interface`,
    wayOut: 'Tag it `@errorBoundary` if the library handles its throws. Otherwise split it with the quick fix.',
  },
  accessor: {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `\`${name}\` is an accessor`,
    wayOut: 'Make it a method.',
  },
  generator: {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `\`${name}\` is a generator`,
    wayOut: 'Check the input in a plain function, before the generator starts.',
  },
  decorated: { obstacle: 'fixed-signature', text: ({ name }: Named) => `\`${name}\` is decorated`, wayOut: SPLIT },
  overloaded: { obstacle: 'fixed-signature', text: ({ name }: Named) => `\`${name}\` is overloaded`, wayOut: SPLIT },
  'type-predicate': {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `\`${name}\` narrows the type of its argument`,
    wayOut: 'Return the checked value, in place of narrowing the argument.',
  },
  'two-names': {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `\`${name}\` has two names`,
    wayOut: 'Give the function one name.',
  },
  'never-returns': {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `\`${name}\` never returns`,
    wayOut: 'Have it return the error, and let each caller throw or return that.',
  },
  'returns-result': {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `\`${name}\` already returns a Result`,
    wayOut: BY_HAND,
  },
  'mixed-promise': {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `\`${name}\` does not always return a plain promise`,
    wayOut: ASYNC,
  },
  reassignable: {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `\`${name}\` may be reassigned`,
    wayOut: 'Declare it with `const`.',
  },
  'mixed-async': {
    obstacle: 'fixed-signature',
    text: ({ name }: Named) => `\`${name}\` is async in one declaration and not in another`,
    wayOut: 'Make all of its declarations return a promise.',
  },
  'declared-type': {
    obstacle: 'fixed-signature',
    text: ({ name, place }: Named & Placed) => `\`${name}\` has a declared type that cannot change, at ${place}`,
    wayOut: "Move the types from the variable into the function's own signature, or split it with the quick fix.",
  },
  'in-constructor': {
    obstacle: 'fixed-signature',
    text: 'a constructor cannot return a Result',
    wayOut: PLAIN_FUNCTION,
  },
  'jsdoc-type': {
    obstacle: 'fixed-signature',
    text: 'its type is declared with a JSDoc `@type` tag',
    wayOut: 'Write its type with `@param` and `@returns`.',
  },

  'branch-written-twice': {
    obstacle: 'catch',
    text: 'a branch of its catch would be written twice',
    wayOut: TEST_AT_CALL,
  },
  'unknown-catch': { obstacle: 'catch', text: 'its catch cannot be analysed', wayOut: SIMPLER_CATCH },
  'catch-all': { obstacle: 'catch', text: 'it ends in a catch that treats every error alike', wayOut: SIMPLER_CATCH },
  'no-plain-branch': {
    obstacle: 'catch',
    text: 'its catch cannot be written as one plain branch',
    wayOut: TEST_AT_CALL,
  },
  'promise-catch-rethrows': { obstacle: 'catch', text: 'a `.catch` rethrows it', wayOut: AWAIT },
  'boundary-catch': {
    obstacle: 'catch',
    text: 'it reaches the catch of a boundary',
    wayOut: 'Give that catch a branch for the class.',
  },
  'caught-in-own-function': {
    obstacle: 'catch',
    text: 'it is caught in its own function',
    wayOut: 'Do what the catch does at the place of the throw, or move the check out of the `try`.',
  },
  'intricate-catch': {
    obstacle: 'catch',
    text: 'a catch that it reaches is too complex to rewrite',
    wayOut: SIMPLER_CATCH,
  },
  'unseen-handler': {
    obstacle: 'catch',
    text: 'a handler that it reaches is not in the project',
    wayOut: 'Write the handler as a `try` and a `catch`.',
  },
  'catch-needs-wide-type': {
    obstacle: 'catch',
    text: 'a catch that it reaches uses the error in a way that its type would not allow',
    wayOut: SIMPLER_CATCH,
  },
  'catch-reads-narrowed': {
    obstacle: 'catch',
    text: 'a catch that it reaches reads a variable that the `try` narrows',
    wayOut: TEST_AT_CALL,
  },
  'promise-catch': {
    obstacle: 'catch',
    text: 'its `.catch` cannot be rewritten',
    wayOut: 'Write the handler as a `try` and a `catch`.',
  },
  'rethrow-does-not-leave': {
    obstacle: 'catch',
    text: 'a failure cannot be passed on from a catch',
    wayOut: TEST_AT_CALL,
  },
  'empty-branch': { obstacle: 'catch', text: 'its catch would become an empty branch', wayOut: TEST_AT_CALL },
  'catch-relies-on-throw': {
    obstacle: 'catch',
    text: ({ name, place }: Named & Placed) => `${place} relies on \`${name}\` being thrown`,
    wayOut: TEST_AT_CALL,
  },
  'catch-acts-on-throw': {
    obstacle: 'catch',
    text: ({ name, place }: Named & Placed) =>
      `the code at ${place} acts when \`${name}\` is thrown, as a rollback does, and would not see it returned`,
    wayOut: 'Do the same for a returned failure there, and convert the throw by hand.',
  },
  'throw-leaves-sight': {
    obstacle: 'catch',
    text: ({ name, place }: Named & Placed) =>
      `\`${name}\` cannot be followed past ${place}, where a throw may cause a rollback`,
    wayOut: 'See whether that code relies on the throw. If it does not, convert the throw by hand.',
  },

  'result-does-not-admit': {
    obstacle: 'unchecked-result',
    text: ({ name }: Named) => `the function's Result does not admit \`${name}\``,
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
    obstacle: 'unchecked-result',
    text: ({ taker, place }: Data<'taker' | 'place'>) =>
      `the Result goes to ${taker} at ${place}, so only the throw stops the work there`,
    wayOut: CHECK,
  },
  'result-in-list': {
    obstacle: 'unchecked-result',
    text: ({ taker, place }: Data<'taker' | 'place'>) =>
      `the Result goes into ${taker} at ${place}, so only the throw stops the work there`,
    wayOut: CHECK,
  },
  'result-hidden-from-runner': {
    obstacle: 'unchecked-result',
    text: ({ taker, place }: Data<'taker' | 'place'>) =>
      `the Result is hidden from ${taker}, which runs the callback at ${place}, so only the throw stops the work there`,
    wayOut: KEEP,
  },

  'no-room-for-statement': awkwardCall('no statement can be inserted before the call'),
  'call-in-narrowing': awkwardCall('the call is in a condition that narrows a type for the code after it'),
  'call-after-falsy-value': awkwardCall('the call follows `&&` on a string or a number'),
  'call-passes-promise': awkwardCall('the call is given a promise to pass through'),
  'call-in-logical-assignment': awkwardCall('the call is in a logical assignment'),
  'call-changes-target': awkwardCall('the call is in an assignment to a target that it could change'),
  'call-in-unawaited-call': awkwardCall('one converted call is an argument of another, whose promise is not awaited'),
  'call-in-indivisible-expression': awkwardCall('the call is in an expression that cannot be split into statements'),
  'argument-loses-type': awkwardCall('an argument that comes before the call would lose its type'),
  'tuple-spread': awkwardCall('a tuple is spread before the call'),
  'call-replaces-method': awkwardCall('the call is an argument of a method that it could replace'),
  'call-in-default': awkwardCall('the call is a default value in a pattern'),
  'call-in-loop-initialiser': awkwardCall('the call is one of several initialisers of a loop'),
  'call-in-loop-head': awkwardCall('the call is in the head of a loop, and cannot move into its body'),
  'use-not-rewritten': awkwardCall('a use of its value cannot be rewritten'),
  'optional-call': {
    obstacle: 'call-site',
    text: ({ name, place }: Named & Placed) => `\`${name}\` is called in an optional chain, in ${place}`,
    wayOut: 'Test for the object in an `if`, in place of `?.`.',
  },
  'contextual-call': {
    obstacle: 'call-site',
    text: ({ name, place }: Named & Placed) =>
      `a call of \`${name}\` infers a type argument from its context, in ${place}`,
    wayOut: 'Write out the type arguments of that call.',
  },

  'unbuildable-result': {
    obstacle: 'result-type',
    text: ({ library }: Data<'library'>) => `a Result of ${library} cannot be built by hand`,
    wayOut: BY_HAND,
  },
  'old-library': {
    obstacle: 'result-type',
    text: ({ name }: Named) => `the installed version of ${name} lacks something that a rewrite would use`,
    wayOut: "Upgrade it, or set the policy's `result`.",
  },
  'result-module-missing': {
    obstacle: 'result-type',
    text: ({ from }: Data<'from'>) => `the policy's result comes from "${from}", which is not in the program`,
    wayOut: POLICY,
  },
  'result-export-missing': {
    obstacle: 'result-type',
    text: ({ from, name }: Data<'from' | 'name'>) => `"${from}" does not export the policy's \`${name}\``,
    wayOut: POLICY,
  },
  'not-a-result': {
    obstacle: 'result-type',
    text: ({ name }: Named) => `the policy's \`${name}\` does not have the shape of a Result`,
    wayOut: POLICY,
  },
  'library-missing': {
    obstacle: 'result-type',
    text: ({ library }: Data<'library'>) => `the policy's result, ${library}, is not installed`,
    wayOut: 'Install it, or correct `result` in the policy.',
  },
  'result-lacks-part': {
    obstacle: 'result-type',
    text: "the project's Result lacks a constructor, a test or a type that the rewrite needs",
    wayOut: RESULT,
  },
  'result-cannot-carry': {
    obstacle: 'result-type',
    text: ({ name }: Named) => `the project's Result cannot carry \`${name}\``,
    wayOut: "Make the class fit the Result's constraint on its failures.",
  },
  'result-needs-concrete-type': {
    obstacle: 'result-type',
    text: "the library's constructors need a concrete type",
    wayOut: RESULT,
  },
  'no-rethrow-helper': { obstacle: 'result-type', text: 'there is no `orThrow` to import', wayOut: MODULE },
  'entry-cannot-import': {
    obstacle: 'result-type',
    text: "the package's entry point cannot import the Result module",
    wayOut: MODULE,
  },

  'comment-lost': { obstacle: 'comment', text: 'a comment would be lost', wayOut: COMMENT },
  'directive-line': {
    obstacle: 'comment',
    text: 'it would change a line that a `@ts-` comment covers',
    wayOut: 'Fix the error that the comment hides, and remove the comment.',
  },
  'comment-in-import': { obstacle: 'comment', text: 'an import that has to change holds a comment', wayOut: COMMENT },
  'ambiguous-comment': {
    obstacle: 'comment',
    text: 'its comment would have to change, and an identical comment makes the edit ambiguous',
    wayOut: 'Remove the `@throws` tag, and run again.',
  },

  'rejects-with-nothing': { obstacle: 'other', text: 'it rejects with nothing', wayOut: 'Reject with an error.' },
  'not-a-class': {
    obstacle: 'other',
    text: 'what it throws is not an instance of a class',
    wayOut: 'Throw an instance of an error class.',
  },
  'caller-not-converted': {
    obstacle: 'other',
    text: 'a suggestion converts only one function, and not its callers',
    wayOut: MIGRATE,
  },
  'other-result': {
    obstacle: 'other',
    text: 'its caller uses another kind of Result',
    wayOut: 'Set one `result` in the policy.',
  },
  'private-use-characters': {
    obstacle: 'other',
    text: 'the file holds private-use characters',
    wayOut: 'Write those characters as escapes, such as `\\u{F0000}`.',
  },
  'no-plain-rewrite': { obstacle: 'other', text: 'no safe way to write it was found', wayOut: BY_HAND },
  'suggestion-declined': { obstacle: 'other', text: ({ why }: Data<'why'>) => why, wayOut: BY_HAND },

  'name-taken': {
    obstacle: 'new-name',
    text: ({ name, place }: Named & Placed) => `the name \`${name}\` is taken, at ${place}`,
    wayOut: 'Rename one of the two.',
  },
  'exports-have-meaning': {
    obstacle: 'new-name',
    text: ({ reader }: Data<'reader'>) => `${reader} treats each export of its file specially`,
    wayOut: 'Move the function to a module of its own.',
  },
  'function-directive': {
    obstacle: 'new-name',
    text: ({ name, directive }: Data<'name' | 'directive'>) => `\`${name}\` is marked \`'${directive}'\``,
    wayOut: 'Move the check into a plain function that it calls.',
  },
  'holder-is-table': {
    obstacle: 'new-name',
    text: ({ place }: Placed) => `its object or module is enumerated, or used as a lookup table: ${place}`,
    wayOut: 'Move the function out of that object or module, and leave a call of it there.',
  },
  'holder-is-fitted': {
    obstacle: 'new-name',
    text: ({ place }: Placed) =>
      `${place} has to be assignable to the type that declares it, and would lack the new member`,
    wayOut: 'Declare an interface for what the two have in common, and use that as the type.',
  },
  'unreachable-version': {
    obstacle: 'new-name',
    text: ({ name }: Named) => `a wrapper of \`${name}\` could not reliably refer to its Result version`,
    wayOut: 'Move the function out of its object or class.',
  },
  'detached-method': {
    obstacle: 'new-name',
    text: ({ name, place }: Named & Placed) =>
      `\`${name}\` is detached from its object at ${place}, and may run with another \`this\``,
    wayOut: 'Call it in an arrow there, as in `(id) => notes.get(id)`.',
  },
  'not-declared-alone': {
    obstacle: 'new-name',
    text: ({ name }: Named) => `\`${name}\` has no declaration of its own, beside which a Result version could go`,
    wayOut: 'Declare it in a statement of its own, with a plain name.',
  },
  'implicit-arguments': {
    obstacle: 'new-name',
    text: ({ name }: Named) => `\`${name}\` uses \`arguments\`, or a \`this\` that a wrapper would not pass on`,
    wayOut: 'Take them as parameters.',
  },
  'calls-hooks': {
    obstacle: 'new-name',
    text: ({ name }: Named) => `\`${name}\` calls a hook, which only a component or a hook may do`,
    wayOut: KEEP,
  },
  'wrapper-replaced': {
    obstacle: 'wrapper',
    text: ({ name, place }: Named & Placed) =>
      `\`${name}\` is overridden, replaced or mocked at ${place}, which a call of its Result version would bypass`,
    wayOut: MOCK,
  },
  'wrapper-intercepted': {
    obstacle: 'wrapper',
    text: ({ name, place }: Named & Placed) =>
      `calls of \`${name}\` may go through the decorator or the proxy at ${place}`,
    wayOut: BY_HAND,
  },
  'wrapper-not-named': {
    obstacle: 'wrapper',
    text: ({ name }: Named) =>
      `the call reaches \`${name}\` through an interface, or an object that has no Result version of it`,
    wayOut: 'Add the Result version to that type and to each implementation, and move the call by hand.',
  },
  'wrapper-differs': {
    obstacle: 'wrapper',
    text: ({ name }: Named) =>
      `\`${name}\` and its Result version differ in their defaults, types, value, \`this\` or kind of declaration`,
    wayOut: 'Make the two declarations alike.',
  },
  'version-overridden': {
    obstacle: 'wrapper',
    text: ({ name, place }: Named & Placed) =>
      `\`${name}\` is overridden at ${place}, and may fail in other ways there`,
    wayOut: 'Move the calls by hand, with a branch for the failures of each implementation.',
  },
  'wrapper-would-be-unused': {
    obstacle: 'wrapper',
    text: ({ name }: Named) => `\`${name}\` would be left unused, and cannot be removed`,
    wayOut: BY_HAND,
  },
  'split-put-off': {
    obstacle: 'wrapper',
    text: ({ name }: Named) => `the functions that \`${name}\` calls or overrides are split first`,
    wayOut: 'Run `--fix` again.',
  },
  'follows-split': {
    obstacle: 'wrapper',
    text: 'the callers of a Result version would get a failure that they have no branch for',
    wayOut: MIGRATE,
  },
  'thrown-again': {
    obstacle: 'wrapper',
    text: 'its caller throws every failure again',
    wayOut: 'Give that caller a branch for the failure.',
  },
  'caller-needs-new-check': {
    obstacle: 'unchecked-result',
    text: ({ name, place }: Named & Placed) =>
      `the check of \`${name}\` at ${place} would mistake the new failure for an existing one`,
    wayOut: 'Add a branch for the new class there, and convert the throw by hand.',
  },
} as const satisfies Record<string, Wording>;
