const { findCitus } = require('../../dist/bench/citus');

if (findCitus()) require('jest').run(['--config', 'jest.cluster.config.js', ...process.argv.slice(2)]);
else console.log('The cluster tests are skipped: no PostgreSQL on this machine has the citus extension.');
