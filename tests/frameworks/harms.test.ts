import { describe } from 'vitest';
import { PRISMA_CLIENT } from './prisma-client.js';
import { POOL_AND_LOGGER, reportTester } from './reports.js';

const expectReports = reportTester(POOL_AND_LOGGER, PRISMA_CLIENT);

describe('a dropped outage is an error where it does harm', () => {
  expectReports({
    'an empty default is written back': [
      `
      async function tagsOf(id: string): Promise<string[]> {
        try { return (await pool.query('select tag from tags where id = $1', [id])).rows; } catch { return []; }
      }
      export async function addTag(id: string, tag: string) {
        const tags = await tagsOf(id);
        await pool.query('update notes set tags = $1', [[...tags, tag]]);
      }
      `,
      'line 6 then changes data',
    ],
    'the default of a command is written back': [
      `
      import { exec } from 'node:child_process';
      import { writeFile } from 'node:fs/promises';
      import { promisify } from 'node:util';
      const execAsync = promisify(exec);
      export async function addHost(name: string) {
        let hosts: Record<string, true>;
        try { hosts = JSON.parse((await execAsync('ssh edge cat hosts.json')).stdout); } catch { hosts = {}; }
        hosts[name] = true;
        await writeFile('hosts.json', JSON.stringify(hosts));
      }
      `,
      'line 9 then changes data',
    ],
    'the handler takes access away, though the callee has logged': [
      `
      async function isLicensed(): Promise<boolean> {
        try { return (await fetch('https://licences.example/check')).ok; } catch (error) { logger.error(error); throw error; }
      }
      export async function renew() {
        try { show(await isLicensed()); } catch {
          await pool.query('update users set licensed = false');
        }
      }
      `,
      'line 6 then changes data',
    ],
    'the fallback leads to a refusal': [
      `
      import express from 'express';
      express().get('/', async (_req, res) => {
        const found = await pool.query('select id from notes').catch(() => null);
        if (!found) return void res.status(404).end();
        res.end();
      });
      `,
      'line 4 refuses the caller',
    ],
    'the statement after the handler gives the empty answer': [
      `
      export async function notes() {
        try { return (await pool.query('select id from notes')).rows; } catch {}
        return [];
      }
      `,
      'an outage reads as "there are none"',
    ],
    'a variable keeps its first value, which is returned': [
      `
      export async function count() {
        let total = 0;
        try { total = (await pool.query('select id from notes')).rows.length; } catch {}
        return total;
      }
      `,
      'an outage reads as "there are none"',
    ],
    'a write is lost, and only another error is noted': [
      `
      export async function grant() {
        await pool.query('insert into roles default values').catch((error: Error) => {
          if (error.message.includes('foreign key')) logger.error('No such group');
        });
      }
      `,
      'the change is lost',
    ],
    'the status that is named is that of the unidentified error': [
      `
      import express from 'express';
      express().post('/', async (_req, res) => {
        try { res.json(await pool.query('select id from notes')); } catch (error: any) {
          if (error.code === '23505') return void res.sendStatus(412);
          res.sendStatus(409);
        }
      });
      `,
      'this answers with 409',
    ],
    "a route's `undefined` is no answer": [
      `
      import express from 'express';
      express().get('/', async (_req, res, next) => {
        try { return res.json(await pool.query('select id from notes')); } catch { next({ status: 500 }); }
      });
      `,
      'so nobody can tell what went wrong',
    ],
    'a bare 500': [
      `
      import express from 'express';
      express().get('/', async (_req, res) => {
        try { res.json(await pool.query('select id from notes')); } catch { res.sendStatus(500); }
      });
      `,
      'this answers with 500 and drops the error, so nobody can tell what went wrong',
    ],
    'a write leaves no trace, and is answered as done': [
      `
      export async function remove() {
        await pool.query('update notes set hidden = true');
        try { await pool.query('delete from tokens'); } catch {}
        return { success: true };
      }
      `,
      'the change is lost and this leaves no trace of it, and line 4 announces a success',
    ],
  });
});

describe('anything less is only swallowed', () => {
  expectReports({
    "Prisma's `delete`, which throws for a row that is gone": [
      `
      import type { PrismaClient } from './generated/client.js';
      export async function drop(prisma: PrismaClient) { await prisma.plot.delete({ where: { id: 'a' } }).catch(() => {}); }
      `,
      'no-swallowed-error',
    ],
    'an optional extra': [
      `
      export async function page() {
        const banner = await pool.query('select text from banners').catch(() => null);
        show(banner);
      }
      `,
      'no-swallowed-error',
    ],
    'an answer that says that nothing is known': [
      `
      export async function state() {
        try { return String((await pool.query('select state from jobs')).rows[0]); } catch { return 'unknown'; }
      }
      `,
      'no-swallowed-error',
    ],
    'a failed write with a log line that leaves the error out': [
      `
      export async function save() {
        try { await pool.query('update notes set seen = true'); } catch { logger.error('not saved'); }
      }
      `,
      'no-swallowed-error',
    ],
    'a write in the branch for an identified error': [
      `
      class Expired extends Error {}
      export async function load() {
        try { show(await pool.query('select id from jobs')); } catch (error) {
          if (error instanceof Expired) await pool.query('update tokens set fresh = true');
        }
      }
      `,
      'no-swallowed-error',
    ],
    'a write that records the failure': [
      `
      export async function run() {
        try { show(await pool.query('select id from jobs')); } catch { await pool.query("update jobs set state = 'failed'"); }
      }
      `,
      'no-swallowed-error',
    ],
  });
});
