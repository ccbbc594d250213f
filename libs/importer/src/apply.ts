import type { BatchItem, ErrorCode, LedgerClient } from '@app/client';
import { printable, quoted } from './import-error';
import { BARRIER, inBatches, type Sendable } from './ledger/batches';
import { checkPlan, type Checked, type CheckOptions } from './ledger/check-plan';
import { giveOpeningBalances, openAccounts } from './ledger/open-accounts';
import { interruptionOf } from './ledger/inquiry';
import { otherForms } from './ledger/other-forms';
import { referenceField, rowName, type Plan, type PlannedRow } from './plan';

export interface ApplyOptions extends Omit<CheckOptions, 'dryRun'> {
  openingBalance?: number;
  onProgress?: (step: 'repeats' | 'accounts' | 'rows', done: number, total: number) => void;
  /** Receives one line for each thing that the ledger refused. */
  onRefusal?: (line: string) => void;
}

export interface Outcome {
  applied: number;
  replayed: number;
  refused: number;
  /** The rows that `--repeats skip` left out. */
  repeats: number;
  /** The rows of a history that were in already as charges. */
  charged: number;
  refusalCodes: Set<ErrorCode>;
  accountsOpened: number;
  openingBalances: { applied: number; refused: number; kept: number };
  /** Why the import ended before its last row, if it did. */
  interruption?: string;
}

/** Sends a checked file. Throws `ImportError` only before anything is written. */
export async function applyPlan(plan: Plan, ledger: LedgerClient, options: ApplyOptions = {}): Promise<Outcome> {
  const checked = await checkPlan(plan, ledger, options);
  const outcome: Outcome = {
    applied: 0,
    replayed: 0,
    refused: 0,
    repeats: checked.repeats.count,
    charged: 0,
    refusalCodes: new Set(),
    accountsOpened: 0,
    openingBalances: { applied: 0, refused: 0, kept: 0 },
  };
  try {
    await prepareAccounts(plan, ledger, options, outcome);
    await sendRows(plan, checked, ledger, options, outcome);
  } catch (error) {
    outcome.interruption = interruptionOf(
      error,
      outcome.applied + outcome.accountsOpened + outcome.openingBalances.applied,
    );
  }
  return outcome;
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
  { repeats, known }: Checked,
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

  function* resolved(): Generator<(Omit<PlannedRow, 'item'> & Sendable) | typeof BARRIER> {
    for (const row of plan.rows()) {
      if (repeats.has(row.index)) continue;
      if (known.has(row.index)) {
        outcome.replayed++;
        continue;
      }
      let { item } = row;
      if (row.refersToRow) {
        const field = referenceField(item.type);
        const name = rowName(item.account, item[field] ?? '');
        if (!entryIds.has(name)) yield BARRIER;
        if (!entryIds.has(name)) {
          refuse(row.place, `${field} ${quoted(item[field])} names a row that was refused, or that comes later`);
          continue;
        }
        item = { ...item, [field]: entryIds.get(name) };
      }
      yield { ...row, item: item as BatchItem, otherwise: () => otherForms({ ...row, item }) as BatchItem[] };
    }
  }

  for await (const [{ place, item, referredTo }, { id, replayed, error, sentAs }] of inBatches(ledger, resolved())) {
    if (error) refuse(place, `${error.code}: ${error.detail}`);
    else outcome[replayed ? 'replayed' : 'applied']++;
    if (sentAs && isSettled(item) && !isSettled(sentAs) && !isFree(sentAs)) outcome.charged++;
    if (error) outcome.refusalCodes.add(error.code);
    if (referredTo && id) entryIds.set(rowName(item.account, item.idempotency_key ?? ''), id);
    onProgress?.('rows', outcome.applied + outcome.replayed + outcome.refused, plan.rowCount - repeats.count);
  }
}

function isSettled(item: BatchItem): boolean {
  return item.type === 'consume' && item.settled === true;
}

function isFree(item: BatchItem): boolean {
  return item.type === 'consume' && item.amount === 0;
}
