import { defineGuesses } from './guess.js';

/** What a file or a path is. */
export const FILE_GUESSES = defineGuesses({
  generatedPath: {
    means: 'A generated file, which `migrate` skips',
    pattern: /(^|\/)(node_modules|generated|__generated__)\/|\.(gen|generated)\.\w+$/,
  },
  generatedHeading: {
    means: 'The header comment of a generated file',
    pattern: /@generated\b|\bdo not (edit|modify)\b|\bauto-?generated\b|\b(automatically|code|was|is) generated\b/i,
  },
  testDouble: {
    means: 'A test double, which is not counted as a target of calls through its interface',
    pattern: /^(Fake|Mock|Stub)[A-Z]|[a-z](Fake|Mock|Stub)$/,
  },
  storyFile: {
    means: 'A Storybook file, where every export is a story, so a split adds no export',
    pattern: /\.stories\.[cm]?[jt]sx?$/,
  },
  configFile: {
    means: "A tool's config file, beside which no new module is created",
    pattern: /\.config\.\w+$/,
  },
  generalFolder: {
    means: 'A folder for helpers, where `migrate` puts its module',
    pattern: /^(common|helpers|lib|shared|utils?)$/i,
  },
  generalPackage: {
    means: "A workspace's package for helpers",
    pattern: /(^|\/)(common|core|helpers|lib|shared|utils?)$/,
  },
  scriptPath: {
    means: 'A string that may name a module which is loaded some other way',
    pattern: /^[\w./@-]*\w\.[cm]?[jt]sx?$/,
  },
  pathBuilder: {
    means: "A call that builds a path from a script's file name",
    pattern: /^(join|resolve|URL)$/,
  },
  dataImport: {
    means: 'A computed import that loads no code',
    pattern: /\.(json|css|wasm|node|md|ya?ml)['"`]\)?$/,
  },
  automaticMock: {
    means: "A library's function that makes a mock of every method of a type",
    pattern: /^(mock|mockDeep|createMock)$/,
  },
  moduleMocker: {
    means: 'An untyped test-runner global that mocks a module',
    pattern: /^(vi|jest)\.(do)?mock$/i,
  },
});
