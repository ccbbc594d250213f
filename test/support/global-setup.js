// Runs outside jest's sandbox, on the built code: one real PostgreSQL for the run, with a migrated template.
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Client } = require('pg');

module.exports = ({ nonFlagArgs }) =>
  prepareRun(async (scratch, atEnd) => {
    // Specs that need PostgreSQL are all under test/.
    if (nonFlagArgs.length > 0 && nonFlagArgs.every((path) => /^(\.\/)?(apps|libs)\b/.test(path))) return;

    const { openDatabase, openEmbedded } = require('../../dist/libs/database/src');
    const { readSettings } = require('../../dist/libs/settings/src');
    const postgres = await openEmbedded(join(scratch, 'shared'), 'server');
    atEnd(() => postgres.release());
    process.env.TEST_POSTGRES_URL = postgres.url;

    const client = new Client(postgres.url);
    await client.connect();
    await client.query('CREATE DATABASE migrated').finally(() => client.end());
    const settings = readSettings({ DATABASE_URL: postgres.url.replace('/postgres?', '/migrated?') });
    await (await openDatabase(settings, { migrate: true })).close();
  });

/** Makes the run's scratch folder, and sees to it that whatever `start` starts is ended. */
async function prepareRun(start) {
  const scratch = mkdtempSync(join(tmpdir(), 'credit-ledger-test-'));
  process.env.TEST_SCRATCH_DIR = scratch;
  const endings = [];
  globalThis.tearDown = async () => {
    for (const end of endings.splice(0)) await end();
    rmSync(scratch, { recursive: true, force: true });
  };
  // Jest skips its teardown on Ctrl-C, and PostgreSQL would outlive it.
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => globalThis.tearDown().finally(() => process.exit(1)));
  }
  try {
    await start(scratch, (end) => endings.push(end));
  } catch (error) {
    await globalThis.tearDown();
    throw error;
  }
}

module.exports.prepareRun = prepareRun;
