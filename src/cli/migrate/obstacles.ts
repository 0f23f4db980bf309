/** One sort of reason for which a throw stays. */
export interface Obstacle {
  id: string;
  title: string;
  wayOut: string;
}

/** The first whose pattern is in the planner's reason holds. */
const OBSTACLES: readonly (Obstacle & { pattern: RegExp })[] = [
  {
    id: 'only-rethrown',
    pattern: /only throw it again/,
    title: 'Every caller would only throw it again',
    wayOut: 'Catch it by its class where it matters, or leave out --only-checked.',
  },
  {
    id: 'compiler-error',
    pattern: /compiler error|cannot be (written down|imported here|named here)/,
    title: 'The outcome would not compile',
    wayOut: 'Give the function a return type, and export the types that it names.',
  },
  {
    id: 'public-api',
    pattern: /public API/,
    title: "It is part of a published package's API",
    wayOut:
      'Set "private": true in its package.json if it is not published. Otherwise convert it by hand, in a major release.',
  },
  {
    id: 'outside-caller',
    pattern: /not in this project$|may not be changed/,
    title: 'A file that it needs cannot be changed from here',
    wayOut: "Run from the workspace's root, or add that file to a tsconfig.",
  },
  {
    id: 'no-caller',
    pattern: /has no caller in this project(?!:)|but for tests, constructs/,
    title: 'Nothing in the project calls it, or constructs its class',
    wayOut: 'If a framework does, tag it `@errorBoundary`. If nothing does, delete it.',
  },
  {
    id: 'unseen-callers',
    pattern: /cannot be seen|has no caller|may be called|may be run|is a global|do not show/,
    title: 'It may have callers that cannot be seen',
    wayOut:
      'If a framework calls it, tag it `@errorBoundary`. Otherwise hand the named place less, or convert it by hand.',
  },
  {
    id: 'used-as-value',
    pattern: /used as a value|stand-in|may reach another method/,
    title: 'It is passed around or mocked, and not only called',
    wayOut: 'Call it in an arrow, as in `(row) => toUser(row)`. Convert a mocked function by hand, with its mocks.',
  },
  {
    id: 'callback',
    pattern: /in a callback|must throw|promise is not/,
    title: 'It is in a callback, or its promise goes elsewhere',
    wayOut: 'Move the check out of the callback, into a named function.',
  },
  {
    id: 'fixed-signature',
    pattern:
      /constructor|accessor|generator|decorated|overloaded|narrows the type|never returns|interface|declared type|one declaration|language calls/,
    title: 'Its signature cannot take a Result',
    wayOut: 'Move the check into a plain function, such as a static `create`, and run again.',
  },
  {
    id: 'catch',
    pattern: /catch|caught|relies on/,
    title: 'A catch depends on the throw',
    wayOut: 'Test for the failure where it arises, and take its branch out of the catch.',
  },
  {
    id: 'unchecked-result',
    pattern: /^the Result |does not admit/,
    title: 'Its function returns a Result already, which is not ready for it',
    wayOut: "Add the class to the Result's type, and check the Result in every caller.",
  },
];

const OTHER: Obstacle = {
  id: 'other',
  title: 'It has no plain rewrite',
  wayOut: 'Simplify the place that is named, or convert it by hand.',
};

export function obstacleOf(reason = ''): Obstacle {
  // The user's own names and paths say nothing of the reason.
  const words = reason.replace(/`[^`]*`|\S+\.\w+(:\d+)?/g, '');
  return OBSTACLES.find(({ pattern }) => pattern.test(words)) ?? OTHER;
}
