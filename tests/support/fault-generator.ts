// Builds programs with one error-handling fault in each file, around functions that a rewrite converts.

const SHARED = `export class SeatNotFoundError extends Error {}
export declare const lock: { acquire(): void; release(): void };
export declare const log: { error(...parts: unknown[]): void; info(text: string): void };
export const state = { isBusy: false, open: 0 };
`;

const GUARD = "if (n % 2 === 0) throw new SeatNotFoundError('gone');";

/** Each function that throws, with the code that takes its value. */
const CALLEES = [
  { name: 'seatOf', isAsync: false, code: `export function seatOf(n: number): number {\n${GUARD}\nreturn n;\n}` },
  { name: 'rowOf', isAsync: false, code: 'export function rowOf(n: number): number {\nreturn seatOf(n) + 1;\n}' },
  {
    name: 'loadSeat',
    isAsync: true,
    code: `export async function loadSeat(n: number): Promise<number> {\n${GUARD}\nreturn n;\n}`,
  },
  {
    name: 'fetchSeat',
    isAsync: true,
    code: `export async function fetchSeat(n: number): Promise<number> {
const response = await fetch('https://seats.example/hold', { method: 'POST' });
if (!response.ok) throw new SeatNotFoundError('gone');
return n;
}`,
  },
];

/** The ways to use a value, each of which leaves a number in `sum`. */
const USES = [
  (value) => `const sum = ${value};`,
  (value) => `const sum = 1 + (${value});`,
  (value) => `let sum = 0;\nif (n > 1) sum = ${value};`,
  (value) => `let sum = 0;\nfor (let turn = 0; turn < n; turn++) sum += ${value};`,
  (value) => `${value};\nconst sum = n;`,
];

const FAULTS = {
  'a lock': (work) => `lock.acquire();\n${work}\nlock.release();\nreturn sum;`,
  'a flag': (work) => `state.isBusy = true;\n${work}\nstate.isBusy = false;\nreturn sum;`,
  'a counter': (work) => `state.open++;\n${work}\nstate.open--;\nreturn sum;`,
  'a lock and a throw in place': (work) => `lock.acquire();\n${GUARD}\nlock.release();\n${work}\nreturn sum;`,
  'an empty catch': (work) => `try {\n${work}\nstate.open = sum;\n} catch {}\nreturn n;`,
  'a default for any error': (work) => `try {\n${work}\nreturn sum;\n} catch {\nreturn 0;\n}`,
  'a catch-all': (work) => `try {\n${work}\nreturn sum;\n} catch (error) {\nlog.error(error);\nreturn 0;\n}`,
  'a lost cause': (work) => `try {\n${work}\nreturn sum;\n} catch {\nthrow new RangeError('no seat');\n}`,
};

const FAULTS_OF_PROMISES = {
  'a fallback': (call) => `return await ${call}.catch(() => 0);`,
  'an empty handler': (call) => `await ${call}.catch(() => {});\nreturn n;`,
  'an empty handler that nobody waits for': (call) => `${call}.catch(() => {});\nreturn n;`,
  'a fallback for a batch': (call) =>
    `try {\nreturn (await Promise.all([1, 2].map((n) => ${call}))).length;\n} catch {\nreturn 0;\n}`,
  'unread reasons': (call) => `await Promise.allSettled([1, 2].map((n) => ${call}));\nreturn n;`,
  'a promise that is let go': (call) => `void ${call};\nreturn n;`,
  'an announced success': (call) =>
    `await ${call}.catch((error) => log.error(error));\nlog.info('Seat held successfully');\nreturn n;`,
  'an announced success after a try': (call) =>
    `try {\nawait ${call};\n} catch (error) {\nlog.error(error);\n}\nlog.info('Seat held successfully');\nreturn n;`,
};

export function faultyProgram(numbers) {
  let position = 0;
  const pick = (choices) => choices[numbers[position++] % choices.length];
  const shared = "import { lock, log, SeatNotFoundError, state } from './shared.js';";
  const files = { 'shared.ts': SHARED, 'seats.ts': [shared, ...CALLEES.map(({ code }) => code), ''].join('\n') };
  const entries = Array.from({ length: 6 }, (_, index) => {
    const { name, isAsync } = pick(CALLEES);
    const call = `${name}(n)`;
    const [fault, write] = pick(Object.entries({ ...FAULTS, ...(isAsync && FAULTS_OF_PROMISES) }));
    const body = fault in FAULTS ? write(pick(USES)(isAsync ? `await ${call}` : call)) : write(call);
    const head = `export ${isAsync ? 'async ' : ''}function run${index}(n: number)`;
    const type = pick(['', isAsync ? ': Promise<number>' : ': number']);
    files[`fault${index}.ts`] = `${shared}\nimport { ${name} } from './seats.js';\n\n${head}${type} {\n${body}\n}\n`;
    return index;
  });
  files['main.ts'] = entries
    .map(
      (index) =>
        `import { run${index} } from './fault${index}.js';\nexport const value${index} = await run${index}(1);\n`,
    )
    .join('');
  return files;
}
