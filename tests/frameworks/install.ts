import { installFixturePackages } from '../support/fixture-packages.js';

/** Runs once, so that test files in parallel do not install over each other. */
export function setup() {
  installFixturePackages(import.meta.dirname);
}
