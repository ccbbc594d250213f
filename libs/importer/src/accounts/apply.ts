import { isLedgerError, type LedgerClient } from '@app/client';
import { stopFor } from '../faults';
import { printable } from '../import-error';
import { EARLIER, whatWentIn } from '../ledger/earlier';
import { inquire, interruptionOf, type Inquiry, type InquiryOptions } from '../ledger/inquiry';
import { findLapsed, LAPSED, type TopUpRow } from '../ledger/lapsed';
import { OPENING_KEY, openingBalance } from '../ledger/open-accounts';
import { severalAtOnce } from '../ledger/several';
import { missingLine, UNKNOWN, unknownAccounts } from '../ledger/unknown';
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

/** Asks the ledger what the file alone cannot tell. Throws `ImportError` to stop. A dry run is told what it lacks. */
export async function checkAccounts(
  plan: AccountsPlan,
  ledger: LedgerClient | undefined,
  options: InquiryOptions,
): Promise<string[]> {
  const topUpOf = ({ place, name, balance = 0, expires_at }: AccountRow, index: number): TopUpRow => ({
    index,
    place,
    item: openingBalance(name, balance, expires_at),
  });
  function* expiring(): Generator<TopUpRow> {
    for (const row of plan.rows()) if (row.expires_at !== undefined) yield topUpOf(row, row.index);
  }
  const plans = new Set<string>();
  for (const { account } of options.dryRun ? plan.rows() : []) if (account.plan != null) plans.add(account.plan);
  const subjects = [
    ...(expiring().next().done ? [] : [LAPSED]),
    ...(plan.totals.length > 0 ? [EARLIER] : []),
    ...(options.dryRun && plans.size + plan.outsideOrganizations.length > 0 ? [UNKNOWN] : []),
  ];
  const missing = await inquire(ledger, subjects, options, async (inquiry) => {
    const rowAt = (index: number): TopUpRow => topUpOf(plan.row(index), index);
    const remedy = 'Correct the date, or empty the balance';
    const stops = subjects.includes(LAPSED) ? await findLapsed(inquiry, expiring(), rowAt, remedy) : [];
    await warnOfOpenedTotals(plan, inquiry);
    const lacked = subjects.includes(UNKNOWN) ? await findMissing(plan, plans, inquiry) : [];
    if (stops.length > 0) stopFor([...stops, ...lacked]);
    return lacked;
  });
  return missing ?? [];
}

async function findMissing(plan: AccountsPlan, plans: ReadonlySet<string>, inquiry: Inquiry): Promise<string[]> {
  const organizations = await unknownAccounts(inquiry, plan.outsideOrganizations);
  const known = plans.size > 0 ? await inquiry.audit(UNKNOWN, () => inquiry.ledger.plans.list().all()) : undefined;
  const unknownPlans = new Set([...plans].filter((name) => known?.every(({ code }) => code !== name)));
  return [
    ...missingLine(organizations, 'organization', 'Give each a row with the kind organization'),
    ...missingLine(unknownPlans, 'plan', 'Create each first, with PUT /v1/plans/{code}'),
  ];
}

/** An earlier release opened an account for a total, and gave it the sum. */
async function warnOfOpenedTotals({ totals }: AccountsPlan, inquiry: Inquiry): Promise<void> {
  await severalAtOnce(new Map(totals.map(({ name, place }) => [name, place])), async ([name, place]) => {
    await inquiry.read(name, async () => {
      const entries = await inquiry.ledger.entries.list(name, { order: 'asc', limit: 1000 }).all();
      const opening = entries.find(({ idempotency_key }) => idempotency_key === OPENING_KEY);
      if (!opening || entries.some(({ entry_id }) => entry_id === opening.id)) return;
      inquiry.warn(`Warning: ${place} is a total, and an earlier import ${whatWentIn(name, opening)}`);
    });
  });
  inquiry.warnOfUnread(EARLIER);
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
