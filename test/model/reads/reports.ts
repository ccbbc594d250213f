import { eventually } from '../../support';
import { anyOrder, compare } from '../expectation';
import { postings, showEntry } from '../naive/book';
import { iso } from '../naive/calendar';
import { consumptions, ofType, size, sum, usage } from '../naive/figures';
import type { Account } from '../naive/state';
import { read, readList, type Run } from '../run';
import { aPastInstant, CONVERSATIONS, PAYMENTS } from '../steps/choices';
import { aLimit, under } from './account';
import { byRank } from './grouping';
import { aWindow } from './window';

export function readRollup(run: Run, near: Account) {
  const { from, to, covers } = aWindow(run, near, 'dates');
  const rows = run.world.accounts.flatMap((account) => {
    const consumed = consumptions(account).filter(covers);
    const refunded = account.entries.filter((entry) => entry.type === 'refund' && covers(entry));
    if (consumed.length + refunded.length === 0) return [];
    const who = { account_id: account.id, external_id: account.externalId, name: account.name };
    return [{ ...who, consumed: sum(consumed, usage), refunded: sum(refunded, size), event_count: consumed.length }];
  });
  return readList(
    run,
    '/v1/reports/rollup',
    { from, to, limit: aLimit(run, rows.length) },
    rows.sort(byRank('consumed')),
  );
}

export function readPayment(run: Run) {
  const payment_id = run.dice.pick(PAYMENTS);
  const topups = run.world.accounts.flatMap((account) =>
    ofType(account, 'topup')
      .filter((entry) => entry.fields.payment_id === payment_id)
      .map((entry) => showEntry(account, entry)),
  );
  return readList(run, '/v1/topups', { payment_id, limit: aLimit(run, topups.length) }, anyOrder(topups, 'id'));
}

export async function readConversation(run: Run, near: Account) {
  const conversation_id = run.dice.pick(CONVERSATIONS);
  const said = (account: Account) =>
    consumptions(account)
      .filter((entry) => entry.fields.conversation_id === conversation_id)
      .map((entry) => showEntry(account, entry));
  const own = said(near).reverse();
  await readList(run, under(near, 'entries'), { conversation_id, limit: aLimit(run, own.length) }, own);

  const all = run.world.accounts.flatMap(said);
  const query = { conversation_id, limit: aLimit(run, all.length) };
  const times = (await readList(run, '/v1/entries', query, anyOrder(all, 'id'))).map((entry) => entry.occurred_at);
  compare(times, times.toSorted().reverse(), 'the order of a conversation');
}

/** A key may have been used in several spaces, and may have been answered by an earlier top-up. */
export async function readByIdempotencyKey(run: Run, account: Account) {
  const idempotency_key = run.dice.pick(account.remembered)?.key;
  if (!idempotency_key) return;
  const caller = run.dice.pick([
    undefined,
    ...run.world.boundKeys.filter((key) => key.account === account && !key.memberId),
  ]);
  const ids = account.remembered
    .filter((use) => use.key === idempotency_key && (!caller || (use.caller.account && !use.caller.memberId)))
    .map(({ answer }) => answer.body!.id);
  const found = account.entries.filter(({ id }) => ids.includes(id)).map(({ id }) => ({ id }));
  await readList(run, under(account, 'entries'), { idempotency_key, order: 'asc', caller }, found);
}

export function readTrialBalance(run: Run, asOf?: number) {
  const all = run.world.accounts
    .flatMap((account) => account.entries)
    .filter((entry) => entry.effectiveAt <= (asOf ?? Infinity))
    .flatMap((entry) => postings(entry, 'wallets'))
    .filter((posting) => posting.amount > 0n);
  const total = (side: string, name?: string) =>
    sum(all, (posting) => (posting.side === side && (!name || posting.ledger_account === name) ? posting.amount : 0n));
  const names = [...new Set(all.map((posting) => posting.ledger_account))];
  const rows = names.map((name) => ({ name, debits: total('debit', name), credits: total('credit', name) }));
  const expected = {
    // Whether a ledger account that never moved is listed is left open.
    ledger_accounts: (actual: any[], path: string) =>
      anyOrder(rows, 'name')(
        actual.filter((row) => row.debits || row.credits),
        path,
      ),
    total_debits: total('debit'),
    total_credits: total('credit'),
  };
  run.focus = [];
  // What fell due on accounts that nobody has read is left to the sweeper.
  return eventually(() => read(run, '/v1/reports/trial-balance', { as_of: asOf && iso(asOf) }, expected), 20_000);
}

export const readPastTrialBalance = (run: Run, near: Account) => readTrialBalance(run, aPastInstant(run, near));
