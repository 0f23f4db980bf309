import type { Framework } from './framework.js';

export const CONTAINERS: readonly Framework[] = [
  {
    name: 'tsyringe',
    packages: ['tsyringe'],
    container: {
      constructs: ['injectable', 'singleton', 'scoped'],
      injects: ['inject'],
      resolves: ['resolve'],
      calls: ['dispose'],
    },
  },
  {
    name: 'TypeDI',
    packages: ['typedi'],
    container: { constructs: ['Service'], injects: ['Inject'], resolves: ['get'], calls: ['destroy'] },
  },
];
