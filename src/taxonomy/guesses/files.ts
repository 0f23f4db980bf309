import { defineGuesses } from './guess.js';

/** What a file or a path is. */
export const FILE_GUESSES = defineGuesses({
  generatedPath: {
    means: 'A generated file, which `migrate` skips',
    pattern: /(^|\/)(node_modules|generated|__generated__)\/|\.(gen|generated)\.\w+$/,
    example: 'src/api.gen.ts',
    unlike: 'src/generator.ts',
  },
  generatedHeading: {
    means: 'The header comment of a generated file',
    pattern: /@generated\b|\bdo not (edit|modify)\b|\bauto-?generated\b|\b(automatically|code|was|is) generated\b/i,
    example: 'Do not edit',
    unlike: 'Generates ids',
  },
  testDouble: {
    means: 'A test double, which is not counted as a target of calls through its interface',
    pattern: /^(Fake|Mock|Stub)[A-Z]|[a-z](Fake|Mock|Stub)$/,
    example: 'FakeUserStore',
    unlike: 'InMemoryUserStore',
  },
  storyFile: {
    means: 'A Storybook file, where every export is a story, so a split adds no export',
    pattern: /\.stories\.[cm]?[jt]sx?$/,
    example: 'Button.stories.tsx',
    unlike: 'stories.ts',
  },
  configFile: {
    means: "A tool's config file, beside which no new module is created",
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
    means: "A call that builds a path from a script's file name",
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
    means: 'An untyped test-runner global that mocks a module',
    pattern: /^(vi|jest)\.(do)?mock$/i,
    example: 'vi.mock',
    unlike: 'vi.fn',
  },
});
