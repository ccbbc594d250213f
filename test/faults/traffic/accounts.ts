import { atOnce, openAccount } from '../../api/calls';
import type { Ledger } from '../../support';
import { patiently } from '../patience';

export const CALLERS = 12;
export const PLANS = ['basic', 'pro'];
export const PRICE = 'chat';
const COLD_ACCOUNTS = 60;

export type Accounts = Awaited<ReturnType<typeof openAccounts>>;

/** A few hot accounts and many cold ones. Those with next to nothing keep callers racing for the last credit. */
export async function openAccounts(ledger: Ledger) {
  for (const [index, plan] of PLANS.entries()) {
    const terms = { monthly_credits: 100 * (index + 1), rollover_limit: 50 };
    await patiently(() => ledger.api.put(`/v1/plans/${plan}`).send(terms).expect(200));
  }
  await setPrice(ledger, 0);

  const open = async (fields: object) => (await patiently(() => openAccount(ledger, fields))).id;
  const pool = await open({ kind: 'organization', credits: 5_000 });
  const hot = [pool, await open({ credits: 3_000 }), await open({ credits: 20 }), await open({ overdraft_limit: 50 })];
  const cold = await atOnce(COLD_ACCOUNTS, (index) => open({ credits: index % 2 ? 1_000 : 10 }));
  const own = await atOnce(CALLERS, () => open({}));
  return {
    pool,
    hot,
    cold,
    /** For each caller: a member of the pool whose limit it sets, */
    members: cold.slice(0, CALLERS),
    /** an account that all spend from, but whose status and plan it alone changes, */
    managed: cold.slice(CALLERS, 2 * CALLERS),
    /** and an account that no other touches, so that it knows the balance. */
    own,
    all: [...hot, ...cold, ...own],
  };
}

/** Each version's rates differ, and leave fractions of a credit. */
export function setPrice(ledger: Ledger, version: number) {
  const rates = { input_tokens: { credits: 7 + (version % 5), per: 1_000 }, output_tokens: { credits: 1, per: 30 } };
  return patiently(() => ledger.api.put(`/v1/prices/${PRICE}`).send({ rates }).expect(200));
}
