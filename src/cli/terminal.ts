import { styleText } from 'node:util';
import type ts from 'typescript';
import yoctoSpinner from 'yocto-spinner';
import { inert, shortPath } from '../session/messages.js';

export function usesColour(): boolean {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  return !NO_COLOR && (FORCE_COLOR === undefined ? process.stdout.isTTY : FORCE_COLOR !== '0');
}

export function paint(colour: 'red' | 'green' | 'yellow' | 'cyan' | 'bold' | 'dim', text: string): string {
  return usesColour() ? styleText(colour, text, { validateStream: false }) : text;
}

export function print(text: string): void {
  if (text !== '') process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

export type Progress = (text: string) => void;

/** The batch size, small enough to keep the progress line updating. */
export const FILES_AT_A_TIME = 20;

/** Runs some work with a progress line on a terminal. Piped output gets none. */
export async function withProgress<Value>(work: (progress: Progress) => Promise<Value>): Promise<Value> {
  const spinner = process.stderr.isTTY && process.stdout.isTTY ? yoctoSpinner() : undefined;
  try {
    return await work((text) => {
      if (spinner?.isSpinning) spinner.text = inert(text);
      else spinner?.start(inert(text));
    });
  } finally {
    spinner?.stop();
  }
}

export interface Location {
  file: string;
  line: number;
  column: number;
}

export function locationOf(node: ts.Node, position = node.getStart()): Location {
  const file = node.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return { file: shortPath(file.fileName), line: line + 1, column: character + 1 };
}

export function showLocation({ file, line }: Location): string {
  return `${file}:${line}`;
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}
