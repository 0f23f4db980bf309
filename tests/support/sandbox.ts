import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { format } from 'node:util';
import parser from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import ts from 'typescript';
import { definePolicy } from '../../src/index.js';
import { shareResolutions } from './shared-resolutions.js';

export const repository = path.resolve(import.meta.dirname, '../..');

export const COMPILER_OPTIONS = {
  strict: true,
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  lib: ['es2023', 'dom'],
  types: [],
  jsx: 'preserve',
  skipLibCheck: true,
  noEmit: true,
};

const parsedLibraries = new Map();

/** A project in a temporary folder, with real packages, linted by the real ESLint. */
export class Sandbox {
  constructor(files, { dependencies = [], compilerOptions = {}, manifest = {}, packagesOf = repository } = {}) {
    this.directory = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'error-policy-test-')));
    this.files = new Map();
    fs.symlinkSync(path.join(packagesOf, 'node_modules'), this.path('node_modules'), 'junction');
    const options = { ...COMPILER_OPTIONS, ...compilerOptions };
    this.options = ts.convertCompilerOptionsFromJson(options, this.directory).options;
    const listed = Object.fromEntries(dependencies.map((name) => [name, '*']));
    this.write({
      'package.json': JSON.stringify({ private: true, type: 'module', dependencies: listed, ...manifest }),
      'tsconfig.json': JSON.stringify({ compilerOptions: options }),
      ...files,
    });
  }

  remove() {
    fs.rmSync(this.directory, { recursive: true, force: true });
  }

  path(name) {
    return path.resolve(this.directory, name);
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  write(files) {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), text);
      const isSource =
        !name.includes('node_modules') &&
        (/\.[cm]?tsx?$/.test(name) || (this.options.allowJs && /\.[cm]?jsx?$/.test(name)));
      if (isSource) this.setText(name, String(text));
    }
  }

  /** Takes a file out of the program. */
  forget(name) {
    if (this.files.delete(name)) this.built = undefined;
  }

  /** Takes in what a command has written. */
  reload() {
    for (const name of this.files.keys()) this.setText(name, this.read(name));
  }

  setText(name, text) {
    const bare = text.replace(/^\uFEFF/, '');
    if (this.files.get(name)?.text === bare) return;
    this.files.set(name, { text: bare });
    this.built = undefined;
  }

  get program() {
    if (this.built) return this.built;
    const host = ts.createCompilerHost(this.options, true);
    host.getCurrentDirectory = () => this.directory;
    host.getSourceFile = (fileName, target) => {
      const own = this.files.get(path.relative(this.directory, fileName));
      if (own) return (own.parsed ??= ts.createSourceFile(fileName, own.text, target, true));
      const key = `${fileName} ${target.impliedNodeFormat}`;
      const text = parsedLibraries.has(key) ? undefined : ts.sys.readFile(fileName);
      if (text !== undefined) parsedLibraries.set(key, ts.createSourceFile(fileName, text, target, true));
      return parsedLibraries.get(key);
    };
    shareResolutions(host, this.options);
    const rootNames = [...this.files.keys()].map((name) => this.path(name));
    return (this.built = ts.createProgram({ rootNames, options: this.options, host }));
  }

  compilerErrors(names = [...this.files.keys()]) {
    const { program } = this;
    return names.flatMap((name) => {
      const file = program.getSourceFile(this.path(name));
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
        ({ messageText, start }) =>
          `${name}:${file.getLineAndCharacterOfPosition(start).line + 1} ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
      );
    });
  }

  /** The real parser, given a program that holds each pass's text. */
  configFor(name, policy, rules) {
    const parseForESLint = (text, options) => {
      this.setText(name, text);
      return parser.parseForESLint(text, {
        ...options,
        programs: [this.program],
        disallowAutomaticSingleRunInference: true,
      });
    };
    const files = ['**/*.{ts,tsx,mts,js}'];
    return [
      { files, languageOptions: { parser: { parseForESLint } } },
      ...definePolicy({ files, ...policy }),
      { files, rules },
    ];
  }

  lint(name, { policy = {}, rules = {}, allowInlineConfig = true } = {}) {
    const messages = new Linter({ cwd: this.directory }).verify(this.read(name), this.configFor(name, policy, rules), {
      filename: this.path(name),
      allowInlineConfig,
    });
    const fatal = messages.find((message) => message.fatal);
    if (fatal) throw new Error(`${name} does not parse: ${fatal.message}`);
    return messages;
  }

  /** One `eslint --fix`. */
  fix(name, { policy = {}, rules = {} } = {}) {
    const { output } = new Linter({ cwd: this.directory }).verifyAndFix(
      this.read(name),
      this.configFor(name, policy, rules),
      this.path(name),
    );
    this.write({ [name]: output });
    return output;
  }

  /** Runs the `main` that a file exports, and gives what it logged. */
  async run(entry = 'main.ts') {
    const logged = [];
    const console = { log: (...parts) => logged.push(format(...parts)) };
    const modules = new Map();
    const load = (name) => {
      if (modules.has(name)) return modules.get(name);
      const exports = {};
      modules.set(name, exports);
      const resolve = (specifier) => {
        const stem = specifier.startsWith('.')
          ? path.join(path.dirname(name), specifier)
          : specifier.replace(/^@\//, '');
        const own = [stem.replace(/\.js$/, '.ts'), `${stem}.ts`, stem].find((candidate) => this.files.has(candidate));
        return own ? load(own) : createRequire(this.path(name))(specifier);
      };
      const compilerOptions = {
        module: 'commonjs',
        target: 'es2022',
        jsx: 'react',
        jsxFactory: 'h',
        experimentalDecorators: true,
      };
      const { outputText } = ts.transpileModule(this.files.get(name).text, { compilerOptions, fileName: name });
      new Function('exports', 'require', 'console', outputText)(exports, resolve, console);
      return exports;
    };
    await load(entry).main();
    return logged;
  }
}

/** Calls back with a sandbox, and removes it afterwards. */
export async function inSandbox(files, options, use) {
  const sandbox = new Sandbox(files, options);
  try {
    return await use(sandbox);
  } finally {
    sandbox.remove();
  }
}

export function applyFix(text, { range: [start, end], text: replacement }) {
  return text.slice(0, start) + replacement + text.slice(end);
}
