import {
  ConnectionError,
  isLedgerError,
  type BatchItem,
  type ErrorCode,
  type LedgerClient,
  type LedgerError,
} from '@app/client';
import { giveOpeningBalances, openAccounts } from './accounts';
import { BARRIER, inBatches } from './batches';
import { ImportError, printable, quoted } from './import-error';
import { rowName, type Plan, type PlannedRow } from './plan';

export interface ApplyOptions {
  createAccounts?: boolean;
  openingBalance?: number;
  onProgress?: (step: 'accounts' | 'rows', done: number, total: number) => void;
  /** Receives one line for each thing that the ledger refused. */
  onRefusal?: (line: string) => void;
}

export interface Outcome {
  applied: number;
  replayed: number;
  refused: number;
  refusalCodes: Set<ErrorCode>;
  accountsOpened: number;
  openingBalances: { applied: number; refused: number; kept: number };
  /** Why the import ended before its last row, if it did. */
  interruption?: string;
}

/** Sends a checked file. Throws `ImportError` only if the ledger turned the call away before anything was written. */
export async function applyPlan(plan: Plan, ledger: LedgerClient, options: ApplyOptions = {}): Promise<Outcome> {
  const outcome: Outcome = {
    applied: 0,
    replayed: 0,
    refused: 0,
    refusalCodes: new Set(),
    accountsOpened: 0,
    openingBalances: { applied: 0, refused: 0, kept: 0 },
  };
  await reach(ledger);
  try {
    if (plan.exported) await refuseOwnExport(plan, ledger);
    await prepareAccounts(plan, ledger, options, outcome);
    await sendRows(plan, ledger, options, outcome);
  } catch (error) {
    if (!isLedgerError(error) && !(error instanceof ConnectionError)) throw error;
    const written = outcome.applied + outcome.accountsOpened + outcome.openingBalances.applied;
    if (written === 0 && isLedgerError(error) && error.status < 500) throw turnedAway(error);
    outcome.interruption = printable(error.message);
  }
  return outcome;
}

/** Asks first, because once a command has gone unanswered nobody can say that nothing was written. */
async function reach(ledger: LedgerClient): Promise<void> {
  try {
    await ledger.request('GET', '/v1/keys/current', { idempotent: false });
  } catch (error) {
    // One that is only busy is worth the retries that follow.
    if (isLedgerError(error) && error.status < 500 && error.status !== 429) throw turnedAway(error);
    if (error instanceof ConnectionError)
      throw new ImportError(`${error.message} Is it running? LEDGER_URL says where it is.`);
  }
}

/** An entry's id is not its idempotency key, so the ledger that made these entries would make them all again. */
async function refuseOwnExport(plan: Plan, ledger: LedgerClient): Promise<void> {
  const [first] = plan.rows();
  if (!first) return;
  try {
    await ledger.entries.get(first.item.account, first.item.idempotency_key);
  } catch (error) {
    if (isLedgerError(error) && error.status < 500) return;
    throw error;
  }
  throw new ImportError(`${first.place}: this is the ledger's own export, so its entries are already in`);
}

function turnedAway({ status, message }: LedgerError): ImportError {
  return new ImportError(`the ledger answered ${status}: ${printable(message)} Check LEDGER_URL and LEDGER_API_KEY.`);
}

async function prepareAccounts(
  plan: Plan,
  ledger: LedgerClient,
  options: ApplyOptions,
  outcome: Outcome,
): Promise<void> {
  let done = 0;
  if (options.createAccounts) {
    await openAccounts(ledger, plan, (opened) => {
      if (opened) outcome.accountsOpened++;
      options.onProgress?.('accounts', ++done, plan.accountCount);
    });
  }
  if (!options.openingBalance) return;
  for await (const { applied, differs, refusal } of giveOpeningBalances(
    ledger,
    plan.accounts(),
    options.openingBalance,
  )) {
    if (applied) outcome.openingBalances.applied++;
    if (differs) outcome.openingBalances.kept++;
    if (refusal === undefined) continue;
    outcome.openingBalances.refused++;
    options.onRefusal?.(printable(refusal));
  }
}

async function sendRows(
  plan: Plan,
  ledger: LedgerClient,
  { onProgress, onRefusal }: ApplyOptions,
  outcome: Outcome,
): Promise<void> {
  /** The ledger's ids for the rows that other rows refer to. */
  const entryIds = new Map<string, string>();

  function refuse(place: string, cause: string): void {
    outcome.refused++;
    onRefusal?.(`${place}: ${printable(cause)}`);
  }

  function* resolved(): Generator<(PlannedRow & { item: BatchItem }) | typeof BARRIER> {
    for (const row of plan.rows()) {
      if (row.refersToRow) {
        const field = row.item.type === 'refund' ? 'entry_id' : 'grant_id';
        const name = rowName(row.item.account, row.item[field] ?? '');
        if (!entryIds.has(name)) yield BARRIER;
        if (!entryIds.has(name)) {
          refuse(row.place, `${field} ${quoted(row.item[field])} names a row that was refused, or that comes later`);
          continue;
        }
        row.item[field] = entryIds.get(name);
      }
      yield row as PlannedRow & { item: BatchItem };
    }
  }

  for await (const [{ place, item, referredTo }, { id, replayed, error }] of inBatches(ledger, resolved())) {
    if (error) refuse(place, `${error.code}: ${error.detail}`);
    else outcome[replayed ? 'replayed' : 'applied']++;
    if (error) outcome.refusalCodes.add(error.code);
    if (referredTo && id) entryIds.set(rowName(item.account, item.idempotency_key), id);
    onProgress?.('rows', outcome.applied + outcome.replayed + outcome.refused, plan.rowCount);
  }
}
