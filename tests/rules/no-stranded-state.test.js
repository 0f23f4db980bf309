import { ruleCases } from '../support/rule-cases.js';

const inMethod = (body) => `export class Job {
  busy = false; dirty = false; ready = false; active = 0;
  constructor(readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> }) {}
  finish() { this.busy = false; }
  async run() { ${body} }
}`;

ruleCases('no-stranded-state', 'state', {
  cases: {
    'a flag across an await': {
      code: inMethod('«this.busy = true»; const n = await computeLater(); this.busy = false; return n;'),
      message: '`this.busy` is never reset',
      output: 'try { const n = await computeLater(); return n; } finally { this.busy = false; }',
    },
    'a reset that the catch forgets': {
      code: inMethod(
        '«this.busy = true»; try { await computeLater(); this.busy = false; } catch (e) { log.error(e); }',
      ),
      output: 'catch (e) { log.error(e); } finally { this.busy = false; }',
    },
    'variables that later code needs': {
      code: inMethod('«this.busy = true»; const n = await computeLater(); this.busy = false; use(n);'),
      suggests: [],
    },
    'a counter across a known throw': inMethod('«this.active++»; mustFind("1"); this.active--;'),
    'a lock': {
      code: inMethod('«await this.mutex.lock()»; await computeLater(); this.mutex.unlock();'),
      message: 'is never released',
    },
    'a release function': inMethod('const «release» = await this.mutex.acquire(); await computeLater(); release();'),
    'an await before the reset in a finally': inMethod(
      '«this.busy = true»; try { use(); } finally { await computeLater(); this.busy = false; }',
    ),
    'a reset on both paths': inMethod(
      'this.busy = true; try { await computeLater(); this.busy = false; } catch (e) { this.busy = false; throw e; }',
    ),
    'a reset by a method in the catch': inMethod(
      'this.busy = true; try { await computeLater(); this.busy = false; } catch (e) { this.finish(); throw e; }',
    ),
    'a reset before the throw': inMethod(
      'this.busy = true; if (compute()) { this.busy = false; throw new RangeError(); } this.busy = false;',
    ),
    'a promise that cannot reject': inMethod(
      'this.busy = true; await computeLater().catch(log.error); await new Promise((done) => setTimeout(done)); this.busy = false;',
    ),
    "a library's async Result": inMethod('this.busy = true; use(await ship(order)); this.busy = false;'),
    'a flag that should stay raised': inMethod('this.dirty = true; await computeLater(); this.dirty = false;'),
    'a flag that is raised at the end': inMethod('this.ready = false; await computeLater(); this.ready = true;'),
    'a field of a local object': inMethod(
      'const state = { busy: false }; state.busy = true; await computeLater(); state.busy = false;',
    ),
    'a lock that was never taken': inMethod('await this.mutex.lock(); use(); this.mutex.unlock();'),
  },
});
