// Runs outside jest's sandbox, on the built code: one real PostgreSQL for the run, with a migrated template.
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Client } = require('pg');

module.exports = async function globalSetup({ nonFlagArgs }) {
  const scratch = mkdtempSync(join(tmpdir(), 'credit-ledger-test-'));
  process.env.TEST_SCRATCH_DIR = scratch;
  let postgres;
  globalThis.tearDown = async () => {
    await postgres?.release();
    rmSync(scratch, { recursive: true, force: true });
  };

  // Specs that need PostgreSQL are all under test/.
  const unitSpecsOnly = nonFlagArgs.length > 0 && nonFlagArgs.every((path) => /^(\.\/)?(apps|libs)\b/.test(path));
  if (unitSpecsOnly) return;

  const { openDatabase, openEmbedded } = require('../../dist/libs/database/src');
  const { readSettings } = require('../../dist/libs/settings/src');
  try {
    postgres = await openEmbedded(join(scratch, 'shared'), 'server');
    process.env.TEST_POSTGRES_URL = postgres.url;

    const client = new Client(postgres.url);
    await client.connect();
    await client.query('CREATE DATABASE migrated').finally(() => client.end());
    const settings = readSettings({ DATABASE_URL: postgres.url.replace('/postgres?', '/migrated?') });
    await (await openDatabase(settings, { migrate: true })).close();
  } catch (error) {
    await globalThis.tearDown();
    throw error;
  }
  // Jest skips its teardown on Ctrl-C, and PostgreSQL would outlive it.
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => globalThis.tearDown().finally(() => process.exit(1)));
  }
};
