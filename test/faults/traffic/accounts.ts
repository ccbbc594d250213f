import { atOnce, openAccount } from '../../api/calls';
import type { Ledger } from '../../support';

export const CALLERS = 12;
const COLD_ACCOUNTS = 60;

export type Accounts = Awaited<ReturnType<typeof openAccounts>>;

/** A few hot accounts and many cold ones. Those with next to nothing keep callers racing for the last credit. */
export async function openAccounts(ledger: Ledger) {
  const open = async (fields: object) => (await openAccount(ledger, fields)).id;
  const pool = await open({ kind: 'organization', credits: 5_000 });
  const hot = [pool, await open({ credits: 1e6 }), await open({ credits: 20 }), await open({ overdraft_limit: 50 })];
  const cold = await atOnce(COLD_ACCOUNTS, (index) => open({ credits: index % 2 ? 1_000 : 10 }));
  return { pool, hot, cold, all: [...hot, ...cold], members: cold.slice(0, CALLERS) };
}
