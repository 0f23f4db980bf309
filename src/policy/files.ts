export const TYPESCRIPT_FILES = ['**/*.{ts,tsx,mts,cts}'];

export const SCRIPT_FILES = ['**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}'];

export const TEST_FILES = ['**/*.{test,spec,test-d,e2e,e2e-spec,cy}.*', '**/{test,tests,e2e,__tests__,__mocks__}/**'];
