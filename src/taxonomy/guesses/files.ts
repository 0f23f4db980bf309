import { defineGuesses } from './guess.js';

/** What a file or a path is. */
export const FILE_GUESSES = defineGuesses({
  generatedPath: {
    means: 'A file that a tool wrote, which `migrate` leaves',
    pattern: /(^|\/)(node_modules|generated|__generated__)\/|\.(gen|generated)\.\w+$/,
    example: 'src/api.gen.ts',
    unlike: 'src/generator.ts',
  },
  generatedHeading: {
    means: 'The first comments of a file that a tool wrote',
    pattern: /@generated\b|\bdo not (edit|modify)\b|\bauto-?generated\b|\b(automatically|code|was|is) generated\b/i,
    example: 'Do not edit',
    unlike: 'Generates ids',
  },
  testDouble: {
    means: 'A class that stands in for another in tests, so that a call through their interface does not run it',
    pattern: /^(Fake|Mock|Stub)[A-Z]|[a-z](Fake|Mock|Stub)$/,
    example: 'FakeUserStore',
    unlike: 'InMemoryUserStore',
  },
  storyFile: {
    means: 'A file of Storybook, where every export is a story, so that a split adds none',
    pattern: /\.stories\.[cm]?[jt]sx?$/,
    example: 'Button.stories.tsx',
    unlike: 'stories.ts',
  },
  configFile: {
    means: "A tool's settings, beside which no new module belongs",
    pattern: /\.config\.\w+$/,
    example: 'vite.config.ts',
    unlike: 'config.ts',
  },
  generalFolder: {
    means: 'A folder for helpers, where `migrate` puts its module',
    pattern: /^(common|helpers|lib|shared|utils?)$/i,
    example: 'lib',
    unlike: 'routes',
  },
  generalPackage: {
    means: "A workspace's package for helpers",
    pattern: /(^|\/)(common|core|helpers|lib|shared|utils?)$/,
    example: '@shop/shared',
    unlike: '@shop/shared-react',
  },
  scriptPath: {
    means: 'A string that may name a module which is loaded some other way',
    pattern: /^[\w./@-]*\w\.[cm]?[jt]sx?$/,
    example: './worker.js',
    unlike: 'worker',
  },
  pathBuilder: {
    means: 'A call that makes a path of such a string',
    pattern: /^(join|resolve|URL)$/,
    example: 'join',
    unlike: 'log',
  },
  dataImport: {
    means: 'A computed import that loads no code',
    pattern: /\.(json|css|wasm|node|md|ya?ml)['"`]\)?$/,
    example: "import(name + '.json')",
    unlike: 'import(name)',
  },
  moduleMocker: {
    means: "A test runner's global, with no types, that replaces a module",
    pattern: /^(vi|jest)\.(do)?mock$/i,
    example: 'vi.mock',
    unlike: 'vi.fn',
  },
});
