import type { Framework } from './framework.js';

export const CONTAINERS: readonly Framework[] = [
  {
    name: 'tsyringe',
    packages: ['tsyringe'],
    container: {
      constructs: ['injectable', 'singleton', 'scoped'],
      tokenArguments: { injectable: 0, scoped: 1 },
      injects: ['inject'],
      resolves: ['resolve'],
      calls: ['dispose'],
    },
  },
  {
    name: 'TypeDI',
    packages: ['typedi'],
    container: {
      constructs: ['Service'],
      tokenArguments: { Service: 0 },
      plainOptions: ['transient', 'global', 'eager'],
      injects: ['Inject'],
      resolves: ['get'],
      calls: ['destroy'],
    },
  },
];
