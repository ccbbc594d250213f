import { Client } from 'pg';
import { catchWrite, expectDecidedAfresh, expectReplayed, hangDatabase, killWriter, strandLocks } from './faults';
import { type Fault, type Harness, RARITY, startHarness } from './harness';
import { patiently } from './patience';
import { createPostgres, embeddedPostgres, type Postgres } from './rig/postgres';

let postgres: Postgres;
let harness: Harness;

beforeAll(async () => {
  postgres = await createPostgres(embeddedPostgres());
});
afterAll(async () => {
  await harness?.stop();
  await postgres?.remove();
});

const crash: Fault = {
  name: 'crash of PostgreSQL',
  rarity: RARITY.restart,
  async strike({ replicas }) {
    const committed = await catchWrite(replicas[0], 'after');
    const uncommitted = await catchWrite(replicas[1], 'before');
    for (const { proxy } of replicas) proxy.moveTo(undefined);
    await postgres.kill();
    committed.cut();
    uncommitted.cut();

    await postgres.start();
    expect(postgres.log()).toContain('automatic recovery in progress');
    for (const { proxy } of replicas) proxy.moveTo(postgres.url);
    await expectReplayed(harness, committed.keys);
    await expectDecidedAfresh(harness, uncommitted.keys);
  },
};

describe('two servers under load', () => {
  it('migrate an empty database at once', async () => {
    // Holding the migrations' lock until both wait for it makes sure that they race.
    const gate = new Client(postgres.url);
    await gate.connect();
    await gate.query(`SELECT pg_advisory_lock(hashtextextended('credit-ledger migrations', 0))`);
    const bothWaiting = patiently(async () =>
      expect(await postgres.sql('SELECT FROM pg_locks WHERE NOT granted')).toHaveLength(2),
    ).finally(() => gate.end());
    harness = await startHarness('Database', postgres.url);
    await bothWaiting;

    expect(await postgres.sql('SELECT name FROM migrations GROUP BY name HAVING count(*) > 1')).toEqual([]);
  });

  it('decide afresh what one of them was about to commit at kill -9', () => harness.strike(killWriter('before')));

  it('outlive a crash of PostgreSQL', () => harness.strike(crash));

  it('answer 503 while the database hangs, and recover', () => harness.strike(hangDatabase));

  it('get back the locks of a writer and a sealer whose connections went silent', () => harness.strike(strandLocks));

  it('have stored exactly what they acknowledged', () => harness.reckon());
});
