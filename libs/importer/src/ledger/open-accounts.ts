import { isLedgerError, type BatchItem, type KeyedBatchItem, type LedgerClient } from '@app/client';
import { quoted } from '../import-error';
import type { Plan } from '../plan';
import { UUID } from '../rows/values';
import { inBatches } from './batches';
import { severalAtOnce } from './several';

/** One key for every file, so that an account is never given a second opening balance. */
export const OPENING_KEY = 'import:opening-balance';

export function openingBalance(
  account: string,
  amount: number,
  expires_at?: string,
): Extract<KeyedBatchItem, { type: 'topup' }> {
  return { type: 'topup', account, idempotency_key: OPENING_KEY, amount, expires_at, reason: 'opening balance' };
}

/** Opens those of the accounts that do not exist, and calls back after each with whether it was new. */
export async function openAccounts(ledger: LedgerClient, plan: Plan, onDone: (opened: boolean) => void): Promise<void> {
  await severalAtOnce(plan.accounts(), async (account) => {
    onDone(await open(ledger, account, plan.exported?.externalIds.get(account)));
  });
}

async function open(ledger: LedgerClient, account: string, external_id?: string): Promise<boolean> {
  const names = UUID.test(account) ? { id: account, external_id } : { external_id: account };
  try {
    await ledger.accounts.create(names, { idempotent: true });
    return true;
  } catch (error) {
    if (isLedgerError(error, 'account_exists')) return false;
    throw error;
  }
}

export interface OpeningOutcome {
  applied: boolean;
  /** Why the account did not get it, if that is a fault. */
  refusal?: string;
  /** The account had one already, of another amount. */
  differs: boolean;
}

export async function* giveOpeningBalances(
  ledger: LedgerClient,
  accounts: Iterable<string>,
  amount: number,
): AsyncGenerator<OpeningOutcome> {
  function* topUps(): Generator<{ item: BatchItem }> {
    for (const account of accounts) yield { item: openingBalance(account, amount) };
  }
  for await (const [{ item }, result] of inBatches(ledger, topUps())) {
    const differs = result.error?.code === 'idempotency_key_reused';
    const refusal =
      result.error && !differs
        ? `the opening balance of ${quoted(item.account)}: ${result.error.code}: ${result.error.detail}`
        : undefined;
    yield { applied: !result.error && !result.replayed, refusal, differs };
  }
}
