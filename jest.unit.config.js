// The specs beside the code, which need no database and no build.
const { globalSetup, globalTeardown, ...config } = require('./jest.config');

module.exports = { ...config, roots: ['<rootDir>/apps', '<rootDir>/libs'] };
