const ESLINT_COMMANDS = ['/node_modules/.bin/eslint', '/node_modules/eslint/bin/eslint.js'];
/** Another formatter may print suggestions, and so may a later run that reads the cache. */
const MAY_PASS_THEM_ON = /^(-\w*f|--format|--cache|--mcp)/;

/** Whether a command line is ESLint's own with its default formatter, which prints no suggestion. */
export function hidesSuggestions([, script = '', ...options]: readonly string[]): boolean {
  const isEslint = ESLINT_COMMANDS.some((command) => script.replaceAll('\\', '/').endsWith(command));
  return isEslint && !options.some((option) => MAY_PASS_THEM_ON.test(option));
}

/** Planning and type-checking edits can be a third of a run, so they are made only where someone may get them. */
export const audience = { getsFixes: true, getsSuggestions: !hidesSuggestions(process.argv) };
