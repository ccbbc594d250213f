import { Cluster, findCitus } from '../../bench/citus';
import { LATEST_RELEASE } from '../release/releases';
import { BUILD_TIMEOUT_MS, buildRelease } from '../release/support/checkout';
import { expectRollingUpgrade } from '../release/support/rolling';
import { runCli } from '../support';

let cluster: Cluster;
let checkout: string;

beforeAll(async () => {
  checkout = await buildRelease(LATEST_RELEASE);
  cluster = await Cluster.start(findCitus()!, 2);
}, BUILD_TIMEOUT_MS);
afterAll(() => cluster?.remove());

it('upgrades a distributed ledger while the older release serves it under load', async () => {
  const ownerUrl = await cluster.createDatabase('rolling');
  const distributed = await runCli(['distribute', '--shards', '4'], { env: { DATABASE_URL: ownerUrl }, checkout });
  expect(distributed).toMatchObject({ code: 0 });

  await expectRollingUpgrade({ checkout, ownerUrl, upgrade: ({ spawn, join }) => join(spawn(['serve'])) });
});
