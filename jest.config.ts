/** @jest-config-loader esbuild-register */
import type { Config } from 'jest';

const shared: Config = {
  testEnvironment: '<rootDir>/test/support/environment.js',
  roots: ['<rootDir>/test'],
  modulePathIgnorePatterns: ['<rootDir>/test/compat/', '<rootDir>/test/tools/'],
  // change-case is an ES module.
  transformIgnorePatterns: ['/node_modules/(?!change-case/)', '<rootDir>/dist/'],
};

const config: Config = {
  testTimeout: 120_000,
  maxWorkers: 2,
  projects: [
    { ...shared, displayName: 'core', testPathIgnorePatterns: ['/node_modules/', '<rootDir>/test/hosts/'] },
    { ...shared, displayName: 'hosts', testMatch: ['<rootDir>/test/hosts/*.test.js'] },
    { ...shared, displayName: 'slow', testMatch: ['<rootDir>/test/hosts/!(release|node_modules)/*.test.js'] },
    { ...shared, displayName: 'release', roots: ['<rootDir>/test/hosts/release'] },
  ],
};

export default config;
