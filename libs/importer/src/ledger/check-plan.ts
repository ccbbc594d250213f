import type { LedgerClient } from '@app/client';
import { stopFor } from '../faults';
import { listColumns } from '../file/mapping';
import { ImportError, quoted } from '../import-error';
import type { Plan } from '../plan';
import { counted, grouped } from '../wording';
import { EARLIER, findEarlier } from './earlier';
import { inquire, type Inquiry, type InquiryOptions } from './inquiry';
import { findLapsed, LAPSED } from './lapsed';
import { findRepeats } from './repeats';
import { RowSet } from './row-set';
import { missingLine, UNKNOWN, unknownAccounts } from './unknown';

const REPEATED = 'whether rows repeat entries that are already in';
const PRICED = 'whether the prices fit the rows';
const OWN_EXPORT = "whether this is the ledger's own export";
const REPEATS_SHOWN = 5;

export interface CheckOptions extends InquiryOptions {
  /** What to do with rows that look like entries which are already in. By default they stop the import. */
  repeats?: 'skip' | 'add';
  createAccounts?: boolean;
  onProgress?: (step: 'repeats', done: number, total: number) => void;
}

export interface Checked {
  /** The rows that `--repeats skip` leaves out. */
  repeats: RowSet;
  /** The rows that are in under other keys than they have now. */
  known: RowSet;
  /** For a dry run: what the ledger lacks, and so would refuse rows for. */
  missing: string[];
}

/** Asks the ledger what the file alone cannot tell. Throws `ImportError` to stop, with every cause that it found. */
export async function checkPlan(plan: Plan, ledger: LedgerClient | undefined, options: CheckOptions): Promise<Checked> {
  const subjects = [
    ...(plan.exported ? [OWN_EXPORT] : []),
    ...(plan.expiring().next().done ? [] : [LAPSED]),
    ...(plan.prices.size > 0 ? [PRICED] : []),
    ...(plan.mayRepeat && options.repeats !== 'add' ? [REPEATED] : []),
    ...(plan.earlier.any ? [EARLIER] : []),
    ...(options.dryRun && (!options.createAccounts || plan.members.size > 0) ? [UNKNOWN] : []),
  ];
  const checked: Checked = { repeats: new RowSet(0), known: new RowSet(0), missing: [] };
  const stops: string[] = [];
  await inquire(ledger, subjects, options, async (inquiry) => {
    if (subjects.includes(OWN_EXPORT)) await refuseOwnExport(plan, inquiry);
    if (subjects.includes(LAPSED)) {
      const remedy = 'Bring the balance in with import-accounts, and the past usage with --history';
      stops.push(...(await findLapsed(inquiry, plan.expiring(), (index) => plan.row(index), remedy)));
    }
    if (subjects.includes(PRICED)) stops.push(...(await unfitPrices(plan, inquiry)));
    if (subjects.includes(EARLIER)) checked.known = await findEarlier(plan, inquiry);
    if (subjects.includes(REPEATED)) {
      checked.repeats = await checkRepeats(plan, inquiry, checked.known, options);
      if (options.repeats !== 'skip') stops.push(...repeatsStop(plan, checked.repeats));
    }
    if (subjects.includes(UNKNOWN)) checked.missing = await findMissing(plan, inquiry, options);
  });
  if (stops.length > 0) stopFor([...stops, ...checked.missing]);
  return checked;
}

async function findMissing(plan: Plan, inquiry: Inquiry, { createAccounts }: CheckOptions): Promise<string[]> {
  const accounts = await unknownAccounts(inquiry, createAccounts ? [] : plan.accounts());
  const members = await unknownAccounts(inquiry, plan.members);
  return [
    ...missingLine(accounts, 'account', 'To open what is missing, pass --create-accounts'),
    ...missingLine(members, 'member', 'Bring members in first, with import-accounts'),
  ];
}

/** An entry's id is not its idempotency key, so the ledger that made these entries would make them all again. */
async function refuseOwnExport(plan: Plan, inquiry: Inquiry): Promise<void> {
  const [first] = plan.rows();
  if (!first) return;
  await inquiry.read(first.item.account, async () => {
    await inquiry.ledger.entries.get(first.item.account, first.item.idempotency_key);
    throw new ImportError(`${first.place}: this is the ledger's own export, so its entries are already in`);
  });
  inquiry.warnOfUnread(OWN_EXPORT);
}

/** Rows that count nothing would all go in free, and could never be charged again. */
async function unfitPrices(plan: Plan, inquiry: Inquiry): Promise<string[]> {
  const prices = await inquiry.audit(PRICED, () => inquiry.ledger.list('/v1/prices').all());
  return [...(prices ? plan.prices : [])].flatMap(([name, counts]) => {
    const rates = prices?.find((price) => price.name === name)?.rates;
    if (!rates) return `the ledger has no price ${quoted(name)}. Set it first, or name another with --price`;
    if (counts.size === 0 && !('calls' in rates)) {
      return (
        `no row counts anything that the price ${quoted(name)} has a rate for, so all would be free. ` +
        'Name the columns, as in --map input_tokens=COLUMN or --map quantities.NAME=COLUMN'
      );
    }
    const unrated = [...counts].filter((count) => count !== 'calls' && !Object.hasOwn(rates, count));
    if (unrated.length === 0) return [];
    return `the price ${quoted(name)} has no rate for ${listColumns(unrated)}. Set it again with one, or name another with --price`;
  });
}

async function checkRepeats(plan: Plan, inquiry: Inquiry, known: RowSet, options: CheckOptions): Promise<RowSet> {
  const onProgress = (done: number): void => options.onProgress?.('repeats', done, plan.accountCount);
  const repeats = await findRepeats(plan, inquiry, known, onProgress);
  if (inquiry.warnOfUnread(REPEATED) && options.repeats === 'skip' && !options.dryRun) {
    throw new ImportError('--repeats skip needs a key that can read every account of the file');
  }
  return repeats;
}

function repeatsStop(plan: Plan, repeats: RowSet): string[] {
  if (repeats.count === 0) return [];
  const lines: string[] = [];
  for (const index of repeats) {
    const { place, item } = plan.row(index);
    lines.push(`${place}: ${quoted(item.account)} already has an entry of this type and amount at ${item.occurred_at}`);
    if (lines.length === REPEATS_SHOWN) break;
  }
  if (repeats.count > lines.length) lines.push(`and ${grouped(repeats.count - lines.length)} more`);
  return [
    ...lines,
    `${counted(repeats.count, 'row')} would be added beside entries that look the same, as happens when exports overlap. ` +
      'To leave them out, pass --repeats skip. If they are new, pass --repeats add',
  ];
}
