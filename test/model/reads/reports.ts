import { eventually } from '../../support';
import { anyOrder, largestFirst } from '../expectation';
import { postings, showEntry } from '../naive/book';
import { iso } from '../naive/calendar';
import { consumptions, ofType, size, sum, usage } from '../naive/figures';
import type { Account, Entry } from '../naive/state';
import { read, readList, type Run } from '../run';
import { aPastInstant, PAYMENTS } from '../steps/choices';
import { aLimit } from './account';
import { BY_DATE, byRank, groups } from './grouping';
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

const BY_FIELD = {
  model: (entry: Entry) => entry.fields.model,
  agent: (entry: Entry) => entry.fields.agent_id,
  member: (entry: Entry) => entry.fields.member_id,
  price: (entry: Entry) => entry.fields.price,
};

export function readUsage(run: Run, near: Account) {
  const { from, to, covers } = aWindow(run, near, 'dates');
  const [group_by, keyOf] = run.dice.pick(Object.entries({ ...BY_DATE, ...BY_FIELD }));
  const account = run.dice.chance(50) ? near : undefined;
  const entries = (account ? [account] : run.world.accounts).flatMap(consumptions).filter(covers);
  const rows = groups(entries, keyOf).map(([key, group]) => ({
    key,
    consumed: sum(group, usage),
    event_count: group.length,
  }));
  const query = { group_by, account: account?.externalId, from, to, limit: aLimit(run, rows.length) };
  return readList(run, '/v1/reports/usage', query, group_by in BY_DATE ? rows : largestFirst(rows, 'key', 'consumed'));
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
