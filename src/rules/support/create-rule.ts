import { ESLintUtils, type TSESLint } from '@typescript-eslint/utils';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { UNLINTABLE_MESSAGES, whyUnlintable, type Unlintable } from '../../compiler/files/unlintable.js';
import type { RuleOptions } from '../../faults/verdict.js';
import { packageFolder } from '../../package-info.js';
import { openFile, type LintedFile } from './linted-file.js';

/** The package ships its docs, so the link works however it was installed, and is the page of that very version. */
function docsUrl(rule: string): string {
  return pathToFileURL(path.join(packageFolder, 'docs', 'rules', `${rule}.md`)).href;
}

const NO_TYPES =
  'error-policy needs type information, and this file has none. Add `errorPolicy.configs.parser` to your ESLint ' +
  "config, or set `languageOptions.parserOptions.projectService` to `true` with typescript-eslint's parser for it.";

type SetupMessageId = 'noTypeInformation' | Unlintable;

interface Definition<Options extends readonly unknown[], MessageId extends string> {
  name: string;
  meta: Omit<TSESLint.RuleMetaData<MessageId, unknown, Options>, 'docs'> & { docs: { description: string } };
  create: (context: TSESLint.RuleContext<MessageId, Options>, file: LintedFile) => TSESLint.RuleListener;
}

/** The rules that run on each file. All are created before any reports, so a verdict can tell which are on. */
const runningRules = new WeakMap<object, Map<string, RuleOptions>>();

/** Defines a rule that needs types. Where there are none, or the text cannot be linted, the first rule to run says so, once. */
export function createRule<Options extends readonly unknown[], MessageId extends string>({
  name,
  meta,
  create,
}: Definition<Options, MessageId>): TSESLint.RuleModule<MessageId | SetupMessageId, Options> {
  const messages = { ...meta.messages, noTypeInformation: NO_TYPES, ...UNLINTABLE_MESSAGES };
  return ESLintUtils.RuleCreator<{ requiresTypeChecking: true }>(docsUrl)<Options, MessageId | SetupMessageId>({
    name,
    meta: { ...meta, docs: { ...meta.docs, requiresTypeChecking: true }, messages },
    create(context) {
      const running = runningRules.get(context.sourceCode) ?? new Map<string, RuleOptions>();
      runningRules.set(context.sourceCode, running.set(name, context.options[0] ?? {}));
      const problem = whyUnlintable(context.sourceCode.text);
      const file = problem ? undefined : openFile(context, running);
      if (file) return create(context, file);
      const [first] = running.keys();
      const messageId = problem ?? 'noTypeInformation';
      return {
        Program(): void {
          if (first === name) context.report({ loc: { line: 1, column: 0 }, messageId });
        },
      };
    },
  });
}
