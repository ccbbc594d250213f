import { isLedgerError, type LedgerClient } from '@app/client';
import { printable } from '../import-error';
import { inquire, interruptionOf, type InquiryOptions } from '../ledger/inquiry';
import { checkLapsed, LAPSED, type TopUpRow } from '../ledger/lapsed';
import { openingBalance } from '../ledger/open-accounts';
import { severalAtOnce } from '../ledger/several';
import { Opener, Refused } from './opener';
import type { AccountsPlan } from './plan';
import type { AccountRow } from './row';

export interface AccountsOptions extends InquiryOptions {
  onProgress?: (done: number, total: number) => void;
  /** Receives one line for each row that the ledger refused, in whole or in part. */
  onRefusal?: (line: string) => void;
}

/** Counts of the file's rows. One is applied if any of its account, balance and membership was new. */
export interface AccountsOutcome {
  applied: number;
  replayed: number;
  refused: number;
  /** Why the import ended before its last row, if it did. */
  interruption?: string;
}

/** Asks the ledger what the file alone cannot tell. Throws `ImportError` to stop. */
export async function checkAccounts(
  plan: AccountsPlan,
  ledger: LedgerClient | undefined,
  options: InquiryOptions,
): Promise<void> {
  const topUpOf = ({ place, name, balance = 0, expires_at }: AccountRow, index: number): TopUpRow => ({
    index,
    place,
    item: openingBalance(name, balance, expires_at),
  });
  function* expiring(): Generator<TopUpRow> {
    for (const row of plan.rows()) if (row.expires_at !== undefined) yield topUpOf(row, row.index);
  }
  const subjects = expiring().next().done ? [] : [LAPSED];
  await inquire(ledger, subjects, options, async (inquiry) => {
    if (subjects.length === 0) return;
    await checkLapsed(
      inquiry,
      expiring(),
      (index) => topUpOf(plan.row(index), index),
      'Correct the date, or empty the balance',
    );
  });
}

/** Opens what is not there yet, and changes nothing that is. Throws `ImportError` only before anything is written. */
export async function applyAccounts(
  plan: AccountsPlan,
  ledger: LedgerClient,
  options: AccountsOptions = {},
): Promise<AccountsOutcome> {
  await checkAccounts(plan, ledger, options);
  const outcome: AccountsOutcome = { applied: 0, replayed: 0, refused: 0 };
  const opener = new Opener(ledger);

  function* rowsOf(areOrganizations: boolean): Generator<AccountRow> {
    for (const row of plan.rows()) if ((row.account.kind === 'organization') === areOrganizations) yield row;
  }
  async function apply(row: AccountRow): Promise<void> {
    try {
      outcome[(await opener.apply(row)) ? 'applied' : 'replayed']++;
    } catch (error) {
      const ofThisRow = isLedgerError(error) && [400, 404, 409].includes(error.status) && error.code !== undefined;
      if (!ofThisRow && !(error instanceof Refused)) throw error;
      outcome.refused++;
      options.onRefusal?.(`${row.place}: ${printable(`${ofThisRow ? `${error.code}: ` : ''}${error.message}`)}`);
    }
    options.onProgress?.(outcome.applied + outcome.replayed + outcome.refused, plan.rowCount);
  }

  try {
    await severalAtOnce(rowsOf(true), apply);
    await severalAtOnce(rowsOf(false), apply);
  } catch (error) {
    outcome.interruption = interruptionOf(error, opener.writes);
  }
  for (const warning of opener.warnings()) options.onWarning?.(warning);
  return outcome;
}
