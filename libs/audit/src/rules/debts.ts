import type { Credits, Draw, LedgerEvent } from '@app/domain';
import { type Book, type Debt, type Sources, sum } from './book';
import { addDraws } from './funding';
import { recall } from './records';
import { add, firstOf, type Order, remove, seek } from './sorted';

const oldestFirst: Order<Debt> = (a, b) => a.version - b.version;

/** What an event's draws leave of `amount` joins the queue of debts. */
export function runUp(
  book: Book,
  { version }: LedgerEvent,
  amount: Credits,
  draws: readonly Draw[],
  debtor?: Pick<Debt, 'consumption' | 'shortfall'>,
): void {
  const owed = amount - sum(draws);
  if (owed === 0) return;
  add(book.debts, { version, owed, ...debtor }, oldestFirst);
  book.debt += owed;
}

/** The debt that the event with this version ran up, if any of it is still owed. */
export function debtOf(book: Book, version: number): Debt | undefined {
  const debt = seek(book.debts, (other) => other.version < version);
  return debt?.version === version ? debt : undefined;
}

export function lower(book: Book, debt: Debt, amount: Credits): void {
  debt.owed -= amount;
  book.debt -= amount;
  if (debt.owed === 0) remove(book.debts, debt, oldestFirst);
}

/** Oldest first. Each part is noted as a late draw of the spend whose debt it repays, which a refund will undo. */
export function repay(book: Book, sources: Sources, draws: readonly Draw[]): void {
  for (const { grant_id, amount } of draws) {
    for (let left = amount, debt; left > 0 && (debt = firstOf(book.debts));) {
      const part = { grant_id, amount: Math.min(debt.owed, left) };
      const { shortfall, consumption: id } = debt;
      if (shortfall) {
        shortfall.draws.push(part);
        shortfall.drawn += part.amount;
      }
      const consumption = id && recall(book, sources, 'consumption', id);
      if (consumption) addDraws(book, sources, id, consumption, [part]);
      lower(book, debt, part.amount);
      left -= part.amount;
    }
  }
}
