import { createDatabase } from '../support';
import { cutConnection, killSealer, killWriter, terminate, turnClockBack } from './faults';
import { type Harness, SKEW_MS, startHarness } from './harness';

let harness: Harness;

beforeAll(async () => {
  harness = await startHarness('Servers', await createDatabase());
});
afterAll(() => harness.stop());

describe('two servers under load', () => {
  it("record the database's time, though their own clocks differ by seconds", async () => {
    const now = async () => (await harness.ledger().sql('SELECT now FROM ledger_time'))[0].now.getTime();
    const skews: number[] = [];
    for (const [index, { server }] of harness.replicas.entries()) {
      const topUp = server!.api
        .post(`/v1/accounts/${harness.accounts.pool}/topups`)
        .set('Idempotency-Key', `clock-${index}`);
      const [before, { body }, after] = [await now(), await topUp.send({ amount: 1 }).expect(201), await now()];
      expect(Date.parse(body.recorded_at)).toBeGreaterThanOrEqual(before);
      expect(Date.parse(body.recorded_at)).toBeLessThanOrEqual(after);
      // A UUIDv7 starts with the time of the process that made it.
      skews.push(parseInt(body.id.replace('-', '').slice(0, 12), 16) - Date.parse(body.recorded_at));
    }
    expect(skews[0]! - skews[1]!).toBeGreaterThan(SKEW_MS);
  });

  it('replay what one of them committed just before kill -9', () => harness.strike(killWriter('after')));

  it('go on sealing after kill -9 of the one that was', () => harness.strike(killSealer));

  it('answer what they had accepted before SIGTERM', () => harness.strike(terminate));

  it("never turn an account's time back, though the database's clock goes back", () => harness.strike(turnClockBack));

  it('replay a commit whose answer was cut off', () => harness.strike(cutConnection('after')));

  it('decide afresh what was cut off before its commit', () => harness.strike(cutConnection('before')));

  it('have stored exactly what they acknowledged', () => harness.reckon());
});
