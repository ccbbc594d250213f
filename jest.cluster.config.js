// The suites that show the ledger's behaviour, on a distributed ledger, and those that only a cluster has.
const config = require('./jest.config');

module.exports = {
  ...config,
  testRegex: ['test/(api|conformance|model|audit)/.*\\.spec\\.ts$', 'test/cluster/.*\\.long\\.ts$'],
  globalSetup: '<rootDir>/test/cluster/global-setup.js',
  testTimeout: 300_000,
};
