import type { Framework } from './framework.js';

export const TEST_RUNNERS: readonly Framework[] = [
  {
    name: 'a test runner',
    packages: ['vitest', '@vitest/*', 'jest', '@jest/*', 'expect', 'mocha', 'chai', 'jasmine', '@playwright/test'],
    inspects: (
      'expect toBe toEqual toStrictEqual toMatchObject toContain toContainEqual toBeInstanceOf toThrow toThrowError ' +
      'toHaveBeenCalledWith toHaveBeenLastCalledWith toHaveBeenNthCalledWith'
    ).split(' '),
    replacesMember: ['spyOn'],
    replacesModule: ['mock', 'doMock', 'unstable_mockModule', 'setMock', 'createMockFromModule', 'importMock'],
    loadsModule: ['importActual', 'requireActual'],
    runsTests: ['test', 'it', 'describe', 'beforeEach', 'beforeAll', 'afterEach', 'afterAll', 'before', 'after'],
  },
];
