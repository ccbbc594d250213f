import { migrateDatabase } from '@app/database';
import { migrations } from '@app/migrations';
import { readSettings } from '@app/settings';
import { type CitusNode, Cluster, findCitus } from '../../bench/citus';
import { openAccount } from '../api/calls';
import { LATEST_RELEASE } from '../release/releases';
import { type Books, expectImportsKnown, expectReplays, expectSameReads } from '../release/support/books';
import { ADMIN_KEY } from '../release/support/exchange';
import { readFixture } from '../release/support/fixtures';
import {
  eventually,
  type Ledger,
  type Receiver,
  runCli,
  runSql,
  startLedger,
  startReceiver,
  untilUpgraded,
} from '../support';

let cluster: Cluster;

beforeAll(async () => {
  cluster = await Cluster.start(findCitus()!, 2);
});
afterAll(() => cluster?.remove());

const distribute = (DATABASE_URL: string, ...flags: string[]) =>
  runCli(['distribute', ...flags], { env: { DATABASE_URL } });

async function expectRefused(url: string, cause: string | RegExp): Promise<void> {
  expect(await distribute(url)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(cause) });
}

const placed = (url: string) => runSql(url, 'SELECT logicalrelid FROM pg_dist_partition');

describe('distribute names what is missing', () => {
  it('the extension', () => expectRefused(cluster.coordinator.url(), 'lacks the citus extension'));

  it('a worker', async () => expectRefused(await cluster.createDatabase('alone', 0), 'has no worker'));

  it('the coordinator', async () => {
    await cluster.createDatabase('misled');
    await expectRefused(cluster.workers[0]!.url('misled'), 'leads to a worker');
  });

  it('a worker that cannot be reached', async () => {
    const [url, worker] = [await cluster.createDatabase('apart'), cluster.workers[1]!];
    await worker.kill();
    await expectRefused(url, `The worker 127.0.0.1:${worker.port} cannot be reached`).finally(() => worker.start());
    expect(await placed(url)).toEqual([]);
  });

  it('a server that is still running', async () => {
    const DATABASE_URL = await cluster.createDatabase('serving');
    const ledger = await startLedger({ env: { DATABASE_URL } });
    await expectRefused(DATABASE_URL, 'A server is still connected').finally(() => ledger.stop());
    expect(await placed(DATABASE_URL)).toEqual([]);
  });
});

describe('a ledger that the release wrote', () => {
  const DATABASE = 'released';
  let receiver: Receiver;
  let books: Books;
  let url: string;
  let ledger: Ledger | undefined;

  async function serve(DATABASE_URL = url): Promise<Ledger> {
    await ledger?.stop();
    const env = { DATABASE_URL, LEDGER_ADMIN_KEY: ADMIN_KEY, LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' };
    return (ledger = await startLedger({ sandbox: true, env }));
  }

  const verify = () => runCli(['verify', '--checkpoint', books.checkpoint], { env: { DATABASE_URL: url } });
  const onWorkers = async (text: string) =>
    Promise.all(cluster.workers.map((worker: CitusNode) => runSql(worker.url(DATABASE), text)));

  beforeAll(async () => {
    receiver = await startReceiver();
    books = JSON.parse(readFixture(LATEST_RELEASE, 'books.json', receiver.url));
    url = await cluster.createDatabase(DATABASE);
    await runSql(url, readFixture(LATEST_RELEASE, 'ledger.sql', receiver.url));
    await untilUpgraded((await serve()).url);
    await ledger?.stop();
  });
  afterAll(() => Promise.all([ledger?.stop(), receiver.close()]));

  it('stays as it was if the last table cannot be spread', async () => {
    await runSql(url, 'CREATE UNIQUE INDEX in_the_way ON unsealed (id)');
    await expectRefused(url, /Table (\d+) of \1: unsealed\n.*could not be distributed/);
    await runSql(url, 'DROP INDEX in_the_way');

    expect(await placed(url)).toEqual([]);
    expect(await onWorkers(`SELECT to_regclass('events') AS events`)).toEqual([[{ events: null }], [{ events: null }]]);
    expect(await verify()).toMatchObject({ code: 0 });
  });

  it('is distributed once, and its shards cannot be renumbered', async () => {
    expect(await distribute(url, '--shards', '5')).toMatchObject({
      code: 0,
      stdout: 'The ledger is now distributed: 5 shards, 2 workers.\n',
      stderr: expect.stringContaining('Table 1 of'),
    });
    expect(await distribute(url)).toMatchObject({ code: 0, stdout: expect.stringContaining('already distributed') });
    expect(await distribute(url, '--shards', '6')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('5 shards'),
    });

    const counts = await runSql(
      url,
      `SELECT result FROM run_command_on_placements('events', 'SELECT count(*) FROM %s')`,
    );
    expect(counts.filter(({ result }) => result !== '0').length).toBeGreaterThan(1);
    expect(await runSql(url, `SELECT pg_relation_size('events') AS left_behind`)).toEqual([{ left_behind: '0' }]);
  });

  it('then gives the same answers and replays, and verifies', async () => {
    const { url: server } = await serve();
    await expectSameReads(server, books);
    await expectReplays(server, books);
    await expectImportsKnown(server, books, LATEST_RELEASE);
    expect(await verify()).toMatchObject({ code: 0, stderr: '' });
  });

  it("refuses to change an event on any node, and verify sees a shard's guard that is off", async () => {
    for (const node of cluster.nodes) {
      await expect(runSql(node.url(DATABASE), 'DELETE FROM events')).rejects.toThrow('append-only');
    }
    const [{ shardid }] = await runSql(
      url,
      `SELECT shardid FROM citus_shards WHERE table_name = 'events'::regclass AND nodeport = $1`,
      [cluster.workers[0]!.port],
    );
    const guard = (state: string) =>
      runSql(
        cluster.workers[0]!.url(DATABASE),
        `SET citus.enable_manual_changes_to_shards = on; ALTER TABLE events_${shardid} ${state} TRIGGER append_only_shard_${shardid}`,
      );
    await guard('DISABLE');
    expect(await verify()).toMatchObject({ code: 1, stderr: expect.stringContaining('guard of the table events') });
    await guard('ENABLE ALWAYS');
  });

  it('takes a later migration, and spreads its new table', async () => {
    const later = {
      name: 'Later1890000000000',
      indexes: [{ name: 'holds_by_amount', on: 'holds (account_id, amount)' }],
      blocking: [
        'ALTER TABLE holds ADD note text',
        'CREATE TABLE notes (account_id uuid PRIMARY KEY, note text)',
        `INSERT INTO notes SELECT account_id, 'hello' FROM wallets`,
      ],
    };
    migrations.push(later);
    const applied = await migrateDatabase(readSettings({ DATABASE_URL: url })).finally(() => migrations.pop());
    expect(applied).toEqual([later.name]);

    const joined =
      'SELECT count(*) FROM notes JOIN wallets USING (account_id) LEFT JOIN holds USING (account_id) WHERE holds.note IS NULL';
    const [here] = await runSql(url, joined);
    expect(Number(here.count)).toBeGreaterThan(0);
    expect(await onWorkers(joined)).toEqual([[here], [here]]);
    for (const undo of [
      'DROP TABLE notes',
      'DROP INDEX holds_by_amount',
      'ALTER TABLE holds DROP note',
      `DELETE FROM migrations WHERE name LIKE 'Later%'`,
    ])
      await runSql(url, undo);
    // This puts the fence back to today's release.
    await migrateDatabase(readSettings({ DATABASE_URL: url }));
  });

  it('is served by a role that owns nothing', async () => {
    const serving = new URL(url);
    serving.username = 'serving';
    await runSql(url, `CREATE ROLE serving LOGIN PASSWORD '${serving.password}'`);
    expect(await runCli(['migrate', '--serve-as', 'serving'], { env: { DATABASE_URL: url } })).toMatchObject({
      code: 0,
    });

    const served = await serve(serving.href);
    const account = await openAccount(served, { credits: 10, name: 'A customer' });
    await served.api
      .put('/v1/prices/chat')
      .send({ rates: { input_tokens: { credits: 1, per: 10 } } })
      .expect(200);
    await account.book('consumptions', { price: 'chat', input_tokens: 30 });
    expect(await account.balance()).toBe(7);
    await eventually(async () => expect(await served.sql('SELECT 1 FROM unsealed')).toEqual([]));

    await expect(served.sql('ALTER TABLE events DISABLE TRIGGER append_only')).rejects.toThrow('must be owner');
    for (const command of ['verify', 'rebuild'])
      expect(await served.cli([command])).toMatchObject({ code: 0, stderr: '' });
  });
});
