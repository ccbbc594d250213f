import { isLedgerError, type LedgerClient } from '@app/client';
import { ImportError, quoted } from '../import-error';
import type { Plan } from '../plan';
import { counted, grouped } from '../wording';
import { inquire, type Inquiry, type InquiryOptions } from './inquiry';
import { checkLapsed, LAPSED } from './lapsed';
import { findRepeats, Repeats } from './repeats';

const REPEATED = 'whether rows repeat entries that are already in';
const PRICED = 'whether the prices fit the rows';
const OWN_EXPORT = "whether this is the ledger's own export";
const REPEATS_SHOWN = 5;

export interface CheckOptions extends InquiryOptions {
  /** What to do with rows that look like entries which are already in. By default they stop the import. */
  repeats?: 'skip' | 'add';
  onProgress?: (step: 'repeats', done: number, total: number) => void;
}

/** Asks the ledger what the file alone cannot tell. Throws `ImportError` to stop, or gives the rows to leave out. */
export async function checkPlan(plan: Plan, ledger: LedgerClient | undefined, options: CheckOptions): Promise<Repeats> {
  const subjects = [
    ...(plan.exported ? [OWN_EXPORT] : []),
    ...(plan.expiring().next().done ? [] : [LAPSED]),
    ...(plan.prices.size > 0 ? [PRICED] : []),
    ...(plan.mayRepeat && options.repeats !== 'add' ? [REPEATED] : []),
  ];
  const repeats = await inquire(ledger, subjects, options, async (inquiry) => {
    if (subjects.includes(OWN_EXPORT)) await refuseOwnExport(plan, inquiry);
    if (subjects.includes(LAPSED)) {
      const remedy = 'Bring the balance in with import-accounts, and the past usage with --history';
      await checkLapsed(inquiry, plan.expiring(), (index) => plan.row(index), remedy);
    }
    if (subjects.includes(PRICED)) await checkPrices(plan, inquiry);
    return subjects.includes(REPEATED) ? checkRepeats(plan, inquiry, options) : undefined;
  });
  return repeats ?? new Repeats(0);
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
async function checkPrices(plan: Plan, { ledger, warn }: Inquiry): Promise<void> {
  let prices;
  try {
    prices = await ledger.list('/v1/prices').all();
  } catch (error) {
    if (!isLedgerError(error, 'forbidden')) throw error;
    return warn(`Warning: could not check ${PRICED}. That takes a key with the scope audit.`);
  }
  for (const [name, countsSomething] of plan.prices) {
    const rates = prices.find((price) => price.name === name)?.rates;
    if (!rates)
      throw new ImportError(`the ledger has no price ${quoted(name)}. Set it first, or name another with --price`);
    if (countsSomething || 'calls' in rates) continue;
    throw new ImportError(
      `no row counts anything that the price ${quoted(name)} has a rate for, so all would be free. ` +
        'Name the columns, as in --map input_tokens=COLUMN or --map quantities.NAME=COLUMN',
    );
  }
}

async function checkRepeats(plan: Plan, inquiry: Inquiry, options: CheckOptions): Promise<Repeats> {
  const repeats = await findRepeats(plan, inquiry, (done) => options.onProgress?.('repeats', done, plan.accountCount));
  if (inquiry.warnOfUnread(REPEATED) && options.repeats === 'skip' && !options.dryRun) {
    throw new ImportError('--repeats skip needs a key that can read every account of the file');
  }
  if (repeats.count === 0 || options.repeats === 'skip') return repeats;

  const lines: string[] = [];
  for (const index of repeats) {
    const { place, item } = plan.row(index);
    lines.push(`${place}: ${quoted(item.account)} already has an entry of this type and amount at ${item.occurred_at}`);
    if (lines.length === REPEATS_SHOWN) break;
  }
  if (repeats.count > lines.length) lines.push(`and ${grouped(repeats.count - lines.length)} more`);
  lines.push(
    `${counted(repeats.count, 'row')} would be added beside entries that look the same, as happens when exports overlap. ` +
      'To leave them out, pass --repeats skip. If they are new, pass --repeats add',
  );
  throw new ImportError(lines.join('\n'));
}
