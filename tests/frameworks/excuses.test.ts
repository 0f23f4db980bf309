import { describe } from 'vitest';
import { POOL_AND_LOGGER, reportTester } from './reports.js';

const expectReports = reportTester(POOL_AND_LOGGER);

describe('a callee has reported the error', () => {
  expectReports({
    'through a callback that this call passes': [
      `
      async function rebuild(say?: (line: string) => void) {
        const { rows } = await pool.query('select name from tables');
        try { await pool.query('reindex table $1', rows); } catch (error) { say?.(\`Error: \${String(error)}\`); throw error; }
      }
      rebuild((line) => show(line)).catch(() => {});
      `,
    ],
    'but not where no callback is passed': [
      `
      async function rebuild(say?: (line: string) => void) {
        const { rows } = await pool.query('select name from tables');
        try { await pool.query('reindex table $1', rows); } catch (error) { say?.(\`Error: \${String(error)}\`); throw error; }
      }
      rebuild().catch(() => {});
      `,
      'no-swallowed-error',
    ],
    'but not that of a write before its `try`': [
      `
      async function rebuild(say?: (line: string) => void) {
        const { rows } = await pool.query('delete from tables');
        try { await pool.query('reindex table $1', rows); } catch (error) { say?.(\`Error: \${String(error)}\`); throw error; }
      }
      rebuild((line) => show(line)).catch(() => {});
      `,
      'no-hidden-failure',
    ],
    'two calls below a dropped Result': [
      `
      async function post() {
        try { await pool.query('insert into letters default values'); } catch (error) { logger.error(error); throw error; }
      }
      async function remind() {
        try { await post(); return { ok: true as const }; } catch (error) { return { ok: false as const, error }; }
      }
      const remindAll = () => remind();
      export async function run() { await remindAll(); }
      `,
    ],
    'but not where nothing logs it': [
      `
      async function post() {
        try { await pool.query('insert into letters default values'); } catch (error) { throw error; }
      }
      async function remind() {
        try { await post(); return { ok: true as const }; } catch (error) { return { ok: false as const, error }; }
      }
      const remindAll = () => remind();
      export async function run() { await remindAll(); }
      `,
      'no-catch-all',
      'must-use-result',
    ],
    'beside a check of an argument': [
      `
      async function post(to: string) {
        try { await pool.query('insert into letters values ($1)', [to]); } catch (error) { logger.error(error); throw error; }
      }
      export async function remind(to?: string) {
        try { if (!to) throw new Error('No recipient'); await post(to); } catch {}
      }
      `,
    ],
    'with its stack, before another is thrown': [
      `
      export async function merge() {
        try { await pool.query('call merge()'); } catch (error: any) { logger.error(error.stack); throw new Error('Not merged'); }
      }
      `,
    ],
    'before its own throw': [
      `
      async function load() {
        if (Date.now() % 2) { logger.error('no settings'); throw new Error('No settings'); }
      }
      export async function run() { try { await load(); } catch {} }
      `,
    ],
    "in a mutation's `onError`": [
      `
      declare function useMutation(options?: object): { mutateAsync(): Promise<void> };
      const { mutateAsync } = useMutation({ onError: show });
      export const submit = async () => { await mutateAsync().catch(() => {}); };
      `,
    ],
    'but not in a mutation that nothing observes': [
      `
      declare function useMutation(options?: object): { mutateAsync(): Promise<void> };
      const { mutateAsync } = useMutation();
      export const submit = async () => { await mutateAsync().catch(() => {}); };
      `,
      'no-swallowed-error',
    ],
  });
});

describe('the call is a probe or a release', () => {
  expectReports({
    'a command whose output is not used': [
      `
      import { exec } from 'node:child_process';
      async function execOn(host: string, command: string) {
        await pool.query('select address from hosts where name = $1', [host]);
        return new Promise<string>((resolve, reject) => exec(command, (error, output) => (error ? reject(error) : resolve(output))));
      }
      export async function gpu() { try { await execOn('a', 'nvidia-smi'); return 1; } catch { return 0; } }
      `,
    ],
    'but not one that writes a file': [
      `
      import { exec } from 'node:child_process';
      async function execOn(host: string, command: string) {
        await pool.query('select address from hosts where name = $1', [host]);
        return new Promise<string>((resolve, reject) => exec(command, (error, output) => (error ? reject(error) : resolve(output))));
      }
      export async function mark() { try { await execOn('a', 'date > stamp'); } catch {} }
      `,
      'no-swallowed-error',
    ],
    'but not one whose output is used': [
      `
      import { exec } from 'node:child_process';
      async function execOn(host: string, command: string) {
        await pool.query('select address from hosts where name = $1', [host]);
        return new Promise<string>((resolve, reject) => exec(command, (error, output) => (error ? reject(error) : resolve(output))));
      }
      export async function names() { try { return await execOn('a', 'ls'); } catch { return null; } }
      `,
      'no-swallowed-error',
    ],
    'an address that a user typed': [
      `
      import express from 'express';
      async function titlesAt(address: string): Promise<string[]> {
        try { const response = await fetch(address); return response.ok ? [await response.text()] : []; } catch { return []; }
      }
      express().post('/', async (req, res) => { res.json(await titlesAt(req.body.feed)); });
      `,
    ],
    "but not the project's own address": [
      `
      import express from 'express';
      async function titlesAt(address: string): Promise<string[]> {
        try { const response = await fetch(address); return response.ok ? [await response.text()] : []; } catch { return []; }
      }
      express().post('/', async (req, res) => { res.json(await titlesAt('https://feeds.example/')); });
      `,
      'no-hidden-failure',
    ],
    'a connection test': [
      `
      export async function testDatabase() {
        try { return (await pool.query('select version()')).rows; } catch { return null; }
      }
      `,
    ],
    'a test of whether something exists': [
      `
      export async function tableExists() {
        try { await pool.query('select from notes'); return true; } catch { return false; }
      }
      `,
    ],
    'look up, or else create': [
      `
      const getTeam = () => pool.query('select id from teams');
      const createTeam = () => pool.query('insert into teams default values');
      export async function team() { try { return await getTeam(); } catch { return createTeam(); } }
      `,
    ],
    'a read of a cache': [
      `
      import type { Redis } from 'ioredis';
      export async function cached(cache: Redis) { try { return await cache.get('prices'); } catch { return null; } }
      `,
    ],
    'an optional module': [
      `
      export function features(): string[] {
        try { return require('./enterprise').features(); } catch { return []; }
      }
      `,
    ],
    'a clean-up that nobody waits for': [
      `export function tidy() { pool.query('delete from sessions where expired').catch(() => {}); }`,
    ],
    'but not one that is waited for': [
      `export async function tidy() { await pool.query('delete from sessions where expired').catch(() => {}); }`,
      'no-hidden-failure',
    ],
    'but not any write that nobody waits for': [
      `export function pay() { pool.query('update orders set paid = true').catch(() => {}); }`,
      'no-hidden-failure',
    ],
    'a logger that swallows its own failure, and gives back its Response': [
      `
      async function logToChat(body: string) {
        try { return await fetch('https://chat.example/', { method: 'POST', body }); } catch {}
      }
      export async function close() { await logToChat('closed'); }
      `,
    ],
    'a request that only warms a cache': [`export async function publish() { await fetch('/api/revalidate'); }`],
  });
});

describe('the callee catches for itself', () => {
  expectReports({
    'the only function that is ever passed in': [
      `
      class Queue {
        constructor(private readonly work: () => Promise<void>) {}
        start() { void this.drain(); }
        private async drain() { await this.work(); }
      }
      new Queue(async () => { await pool.query('select id from jobs').catch(logger.error); }).start();
      `,
      'no-catch-all',
    ],
    'but not where that can fail': [
      `
      class Queue {
        constructor(private readonly work: () => Promise<void>) {}
        start() { void this.drain(); }
        private async drain() { await this.work(); }
      }
      new Queue(async () => { await pool.query('select id from jobs'); }).start();
      `,
      'no-uncaught-error',
    ],
    'but a curried function that strands its flag is reported, once': [
      `
      declare function setLoading(isLoading: boolean): void;
      export const pick = (id: string) => async () => { setLoading(true); await fetch(id).then(show); setLoading(false); };
      `,
      'no-stranded-state',
    ],
    'a memoised callback': [
      `
      import { useCallback, useState } from 'react';
      export function useNotes() {
        const [, setLoading] = useState(false);
        const [, setError] = useState<unknown>();
        const load = useCallback(async () => { try { await fetch('/notes').then(show); } catch (error) { setError(error); } }, []);
        return async () => { setLoading(true); await load(); setLoading(false); };
      }
      `,
    ],
  });
});

describe('the `try` only parses, or its throw joins real failures', () => {
  expectReports({
    'a parser gets a message of its own': [
      `
      export function read(text: string): unknown {
        try { return JSON.parse(text); } catch { throw new Error('The secret is not JSON'); }
      }
      `,
    ],
    'a parser is given a setting': [
      `
      import type { Command } from 'commander';
      export function levels(program: Command) {
        let levels: unknown;
        try { levels = JSON.parse(program.getOptionValue('levels')); } catch {}
        show(levels);
      }
      `,
    ],
    'a bad status takes the path of a failed request': [
      `
      declare const toast: { error(text: string): void };
      export async function move() {
        try { if (!(await fetch('/move', { method: 'POST' })).ok) throw new Error('Not moved'); } catch { toast.error('Not moved'); }
      }
      `,
    ],
    "a parser's value is only spread as a default": [
      `
      import { z } from 'zod';
      export function settings(stored: unknown) {
        const parsed = z.object({ theme: z.string() }).safeParse(stored);
        return { ...parsed.data, isNew: false };
      }
      `,
    ],
  });
});

describe('a lost cause in `essential`', () => {
  const replacing = (work, error) => `
    import { lookup } from 'node:dns/promises';
    class InvalidHostError extends Error {}
    const errToString = (error: unknown) => String(error);
    export async function check() { try { await ${work}; } catch (error) { throw ${error}; } }
  `;
  expectReports(
    {
      'is a translation where the new error is expected, and no service can fail': [
        replacing("lookup('a')", 'new InvalidHostError()'),
      ],
      'is reported for any other new error': [replacing("lookup('a')", "new Error('Failed')"), 'preserve-error-cause'],
      'keeps its message through a helper': [replacing("lookup('a')", 'new Error(`Failed: ${errToString(error)}`)')],
    },
    { preset: 'essential' },
  );
});
