import { startLedger } from '../support';

it('serves until SIGTERM, and then exits cleanly', async () => {
  const ledger = await startLedger();
  await ledger.as().get('/health/ready').expect(200);
  await ledger.api.get('/v1/keys').expect(200);

  expect(await ledger.stop()).toMatchObject({ code: 0, stderr: '' });
});
