// A command reads the clock and then its price, and a change reads the clock and then commits. A sandbox's clock can
// jump in between.
import { ADMIN, History } from './support/history';
import { rechained, verifyLines } from './support/journal';

const hour = (n: number) => `2001-01-01T0${n}:00:00.000Z`;
const change = (type: string, recorded_at: string, data: object) => ({ type, recorded_at, actor: ADMIN, data });

/** Version 1 is set at midnight, and the others an hour apart. */
const PRICES = rechained(
  [1, 2, 3].map((version) =>
    change('price_set', hour(version - 1), { name: 'chat', version, rates: { calls: { credits: 0 } } }),
  ),
);

type Call = [at: number, version: number];

function verifyCalls(calls: Call[], ledger: 'sandbox' | 'real') {
  const history = new History({}, ledger);
  for (const [at, price_version] of calls) {
    history.now = hour(at);
    history.add('consume', { schema: 2, delta: 0, draws: [], cost: '0', price: 'chat', price_version });
  }
  return verifyLines(history.events, PRICES);
}

// prettier-ignore
describe.each<[string, Call[], string]>([
  ['a version that was set after the jump', [[0, 1], [0, 2], [1, 2]], 'not been set'],
  ['a version that was set two jumps later', [[0, 1], [0, 3]], 'not been set'],
  ['a version whose successor had yet to commit', [[0, 1], [2, 1], [2, 2]], 'been replaced'],
])('a call that names %s', (_, calls, reason) => {
  it('passes in a sandbox, and the verdict says so', async () => {
    expect((await verifyCalls(calls, 'sandbox')).clockJump).toMatch(new RegExp(`^position 3.*${reason}`));
  });

  it('is a fault in a real ledger', () =>
    expect(verifyCalls(calls, 'real')).rejects.toThrow(new RegExp(`^position 3.*${reason}`)));
});

// prettier-ignore
it.each<[string, Call[]]>([
  ['the account has named a later version', [[1, 2], [2, 1]]],
  ['the account has named one from after the jump', [[0, 1], [0, 2], [0, 1]]],
  ['a later change had been made too', [[3, 1]]],
])('is a fault in a sandbox too to name an old version once %s', (_, calls) =>
  expect(verifyCalls(calls, 'sandbox')).rejects.toThrow('version 1 of the price "chat", which had been replaced'),
);

it.each([
  ['gave credits', 5],
  ['gave nothing', 0],
])('passes joining a plan whose version from after the jump %s, but only in a sandbox', async (_, monthly_credits) => {
  const plans = rechained([
    change('plan_set', hour(0), { code: 'pro', version: 1, monthly_credits: 9, rollover_limit: 0 }),
    change('plan_set', hour(1), { code: 'pro', version: 2, monthly_credits, rollover_limit: 0 }),
  ]);
  const verifyJoining = (ledger: 'sandbox' | 'real') => {
    const history = new History({ plan: 'pro' }, ledger);
    const topup = { category: 'plan', priority: 50, expires_at: '2001-02-01T00:00:00.000Z' };
    history.own('topup', { ...topup, delta: 9, plan_version: 1 });
    const other = new History({ plan: 'pro' }, ledger);
    if (monthly_credits > 0) other.own('topup', { ...topup, delta: monthly_credits, plan_version: 2 });
    const events = [...history.events, ...other.events, ...new History({}, ledger).events].map((event, at) => ({
      ...event,
      position: at + 1,
    }));
    return verifyLines(events, plans);
  };
  expect((await verifyJoining('sandbox')).clockJump).toMatch(/^position [34].*"pro"/);
  await expect(verifyJoining('real')).rejects.toThrow(/^position [34].*"pro"/);
});
