import { isDeepStrictEqual } from 'node:util';
import type { Dice } from '../../support/dice';
import { type Accounts, PLANS } from './accounts';
import { entryCommand } from './commands';
import type { Line } from './line';

export const SETTINGS = ['member limit', 'daily limit', 'status', 'pending plan', 'longer life'];

export type Caller = ReturnType<typeof createCaller>;

const DAY_MS = 86_400_000;

/** Changes what no other caller does, and so knows what each read of that must show. */
export function createCaller(index: number, dice: Dice, accounts: Accounts, line: Line) {
  const [member, managed, own] = [accounts.members[index]!, accounts.managed[index]!, accounts.own[index]!];
  const acknowledged = {
    limits: undefined as { monthly_limit: number; daily_limit: number | null } | undefined,
    terms: {
      status: 'active',
      daily_limit: null as number | null,
      plan: null as string | null,
      pending: undefined as string | null | undefined,
    },
    balance: 0,
    /** The last top-up of its own account. */
    grant: undefined as { id: string; expires_at: string } | undefined,
  };
  const reads = { made: 0, wrong: [] as string[] };

  async function expectToRead(path: string, pick: (body: any) => unknown, expected: unknown, asking?: object) {
    const { status, body } = await line.read(`/v1/accounts/${path}`, asking);
    const found = status === 200 ? pick(body) : status;
    reads.made++;
    if (!isDeepStrictEqual(found, expected)) reads.wrong.push(JSON.stringify({ path, expected, found }));
  }

  const readLimits = () =>
    expectToRead(
      `${accounts.pool}/members`,
      ({ data }) => {
        const found = data.find(({ member_id }: any) => member_id === member);
        return found && { monthly_limit: found.monthly_limit, daily_limit: found.daily_limit };
      },
      acknowledged.limits,
    );
  const readTerms = () =>
    expectToRead(
      managed,
      ({ status, daily_limit, plan, pending_plan }) => ({ status, daily_limit, plan, pending: pending_plan?.plan }),
      acknowledged.terms,
    );
  const readBalance = () => expectToRead(`${own}/balance`, ({ balance }) => balance, acknowledged.balance);
  const readStatement = () =>
    expectToRead(`${own}/statement?from=2000-01-01&to=2100-01-01`, ({ closing }) => closing, acknowledged.balance);
  const readQuote = (amount = acknowledged.balance + dice.int(acknowledged.balance ? 0 : 1, 1)) =>
    expectToRead(`${own}/quotes`, ({ allowed }) => allowed, amount <= acknowledged.balance, { amount });
  const readGrant = () =>
    expectToRead(
      `${own}/grants?limit=1000`,
      ({ data }) => data.find(({ id }: any) => id === acknowledged.grant?.id)?.expires_at,
      acknowledged.grant?.expires_at,
    );

  const dailyLimit = () => (dice.chance(50) ? null : dice.int(1, 20_000));

  async function changeMember(): Promise<void> {
    const path = `/v1/accounts/${accounts.pool}/members/${member}`;
    const leaves = acknowledged.limits && dice.chance(20);
    const limits = leaves ? undefined : { monthly_limit: dice.int(0, 20_000), daily_limit: dailyLimit() };
    // 404 if an attempt whose answer was lost had already removed it.
    if (leaves) await line.set('member limit', 'DELETE', path, undefined, [204, 404]);
    else await line.set('member limit', 'PUT', path, limits);
    acknowledged.limits = limits;
    await readLimits();
  }

  async function changeTerms(): Promise<void> {
    const { terms } = acknowledged;
    const path = `/v1/accounts/${managed}`;
    const steps = ['status', 'daily limit', 'pending plan', 'new period'] as const;
    const step = terms.status === 'closed' ? 'status' : dice.pick(steps);
    if (step === 'status') {
      terms.status = dice.weighted([4, 'active'], [1, 'frozen'], [1, 'closed']);
      await line.set(step, 'PATCH', path, { status: terms.status });
      if (terms.status === 'closed') [terms.plan, terms.pending] = [null, undefined];
    } else if (step === 'daily limit') {
      terms.daily_limit = dailyLimit();
      await line.set(step, 'PATCH', path, { daily_limit: terms.daily_limit });
    } else if (step === 'pending plan') {
      terms.pending = dice.pick([...PLANS, null]);
      await line.set(step, 'PATCH', path, { plan: terms.pending, effective: 'next_period' });
    } else {
      await line.post({ kind: step, account: managed, route: 'periods', body: {} });
      [terms.plan, terms.pending] = [terms.pending === undefined ? terms.plan : terms.pending, undefined];
    }
    await readTerms();
  }

  /** Spends all that it has, buys again, or gives that purchase a longer life. */
  async function useOwnAccount(): Promise<void> {
    const { balance, grant } = acknowledged;
    if (!grant) {
      const body = { amount: dice.int(1, 1_000), expires_at: new Date(Date.now() + 30 * DAY_MS).toISOString() };
      const { id } = (await line.postPrivately(entryCommand('topup', 'topup', own, body))).body;
      [acknowledged.balance, acknowledged.grant] = [body.amount, { id, expires_at: body.expires_at }];
    } else if (dice.chance(40)) {
      const expires_at = new Date(Date.parse(grant.expires_at) + DAY_MS).toISOString();
      await line.set('longer life', 'PATCH', `/v1/accounts/${own}/grants/${grant.id}`, { expires_at });
      grant.expires_at = expires_at;
      return readGrant();
    } else {
      const amount = Math.min(balance, dice.int(1, 400));
      await line.postPrivately(entryCommand('consume', 'consume', own, { amount }));
      acknowledged.balance -= amount;
      if (acknowledged.balance === 0) acknowledged.grant = undefined;
    }
    await dice.pick([readBalance, readStatement, readQuote])();
  }

  return {
    reads,
    changeMember,
    changeTerms,
    useOwnAccount,
    readAll: () => Promise.all([readLimits(), readTerms(), readBalance(), readGrant()]),
  };
}
