import type { Command } from '../naive/commands';
import * as figures from '../naive/figures';
import { freeParts, inBurnOrder } from '../naive/grants';
import type { Account, Body } from '../naive/state';
import type { Run } from '../run';
import {
  aKnown,
  anAccount,
  anAmount,
  anEnd,
  anOccurrence,
  aPayment,
  aSpender,
  CONVERSATIONS,
  NOBODY,
  PAYMENTS,
  PLANS,
} from './choices';
import { aCharge } from './prices';

type Maker = (run: Run, account: Account) => Command;

function notes(run: Run, account: Account): Body {
  const { dice } = run;
  return {
    ...dice.sometimes(25, { occurred_at: anOccurrence(run, account) }),
    ...dice.sometimes(5, { reason: 'goodwill', metadata: { job: 'render', ticket: 'T-7' } }),
  };
}

function usage({ dice }: Run): Body {
  return {
    ...dice.sometimes(60, { model: dice.pick(['Fast', 'Smart', 'unknown']) }),
    ...dice.sometimes(50, {
      agent_id: dice.pick(['scout', 'writer', 'judge']),
      ...dice.sometimes(50, { agent_name: dice.pick(['Mark I', 'Mark II', 'Mark III']) }),
    }),
    ...dice.sometimes(20, { conversation_id: dice.pick(CONVERSATIONS) }),
    ...dice.sometimes(10, { description: 'a query', source: 'web' }),
  };
}

/** The amounts at which spending is refused, runs into debt, empties a grant or sets off a replenishment. */
function spendingEdges(account: Account, memberId?: string | null): (bigint | null)[] {
  const member = memberId ? figures.findMember(account, memberId) : undefined;
  const rule = account.terms.auto_replenish;
  return [
    figures.available(account),
    figures.spendable(account),
    freeParts(account)[0]?.amount ?? null,
    member ? figures.allowance(account, member) : null,
    member ? figures.leftToday(account, member) : null,
    figures.leftToday(account),
    rule && figures.available(account) - BigInt(rule.threshold),
    rule && figures.spendable(account) + BigInt(rule.amount),
    rule && figures.spendable(account) + BigInt(rule.amount * (rule.max_at_once ?? 1)),
  ];
}

const nearLimit = (account: Account) => (figures.room(account) < 10n ** 15n ? [figures.room(account)] : []);

const topup: Maker = (run, account) => {
  const { dice } = run;
  const invoice = { stripe_invoice_id: dice.pick(['in_1', 'in_2']) };
  const payment = { payment_id: dice.pick(PAYMENTS) };
  const repeatable = { ...dice.pick([invoice, payment, { ...invoice, ...payment }]), amount: dice.pick([50, 50, 80]) };
  const body = {
    amount: anAmount(run, [100n, figures.debt(account), ...nearLimit(account)]),
    ...dice.sometimes(40, { category: dice.pick(['promotional', 'promotional', 'purchased']) }),
    ...dice.sometimes(30, { priority: dice.pick([0, 49, 50, 51, 100]) }),
    ...dice.sometimes(65, { expires_at: anEnd(run, account) }),
    ...dice.sometimes(60, { paid: aPayment(run) }),
    ...dice.sometimes(30, repeatable),
    ...notes(run, account),
  };
  return { type: 'topup', body };
};

const consume: Maker = (run, account) => {
  const { dice } = run;
  const member = aSpender(run, account);
  const amount = anAmount(run, spendingEdges(account, member), 0n);
  const charge = dice.chance(8)
    ? { amount, settled: true }
    : { ...aCharge(run, account, amount), ...dice.sometimes(10, { overdraw: true }) };
  return { type: 'consume', body: { ...charge, ...(member && { member }), ...usage(run), ...notes(run, account) } };
};

const quote: Maker = (run, account) => ({ ...consume(run, account), type: 'quote' });

const refund: Maker = (run, account) => {
  const { dice } = run;
  const entry = aKnown(run, dice.chance(92) ? figures.consumptions(account) : anAccount(run).entries);
  if (!entry || dice.chance(8)) return { type: 'refund', body: { amount: anAmount(run), ...notes(run, account) } };
  const left = figures.refundable(account, entry);
  const amount = dice.chance(50) ? anAmount(run, [left]) : Math.max(1, Number(left / 2n));
  return {
    type: 'refund',
    body: { entry_id: entry.id.value, ...dice.sometimes(60, { amount }), ...notes(run, account) },
  };
};

const adjustment: Maker = (run, account) => {
  const delta = run.dice.chance(40) ? anAmount(run, nearLimit(account)) : -anAmount(run, spendingEdges(account));
  return { type: 'adjustment', body: { delta, ...notes(run, account), reason: 'correction' } };
};

const reversal: Maker = (run, account) => {
  const { dice } = run;
  const entry = aKnown(run, dice.chance(92) ? figures.ofType(account, 'topup') : anAccount(run).entries);
  const grant = account.grants.find(({ id }) => id === entry?.id);
  const edges = grant ? [figures.reversible(account, grant), figures.free(account, grant)] : [];
  const delta = dice.sometimes(60, { delta: -anAmount(run, edges) });
  const entry_id = entry?.id.value ?? NOBODY;
  return { type: 'adjustment', body: { entry_id, ...delta, ...notes(run, account), reason: 'chargeback' } };
};

const newPeriod: Maker = ({ dice }) => ({
  type: 'period',
  body: dice.sometimes(50, { plan: dice.pick([...PLANS, ...PLANS, null, 'unheard-of']) }),
});

const expiry: Maker = (run, account) => {
  const { dice } = run;
  const grant = aKnown(run, dice.chance(80) ? inBurnOrder(account) : anAccount(run).grants);
  const body =
    grant && dice.chance(60)
      ? { grant_id: grant.id.value, ...dice.sometimes(50, { amount: anAmount(run, [figures.free(account, grant)]) }) }
      : { amount: anAmount(run, [figures.total(freeParts(account))]) };
  return { type: 'expiry', body: { ...body, ...notes(run, account) } };
};

const hold: Maker = (run, account) => {
  const member = aSpender(run, account);
  const amount = anAmount(run, spendingEdges(account, member));
  const end = run.dice.sometimes(85, { expires_at: anEnd(run, account) });
  return { type: 'hold', body: { ...aCharge(run, account, amount), ...(member && { member }), ...end } };
};

const closeHold: Maker = (run, account) => {
  const { dice } = run;
  const target = aKnown(
    run,
    dice.weighted([12, figures.openHolds(account)], [2, account.holds], [1, anAccount(run).holds]),
  );
  if (!target && dice.chance(95)) return hold(run, account);
  const holdId = target?.id.value ?? NOBODY;
  if (!target || dice.chance(25)) return { type: 'release', holdId, body: {} };

  const extra = anAmount(run, spendingEdges(account, target.memberId), 0n);
  const amount = dice.pick([Number(target.amount / 2n), Math.min(Number(target.amount) + extra, 10 ** 15), extra]);
  const charge = { ...dice.sometimes(80, aCharge(run, account, amount)), ...dice.sometimes(15, { overdraw: true }) };
  return {
    type: 'capture',
    holdId,
    body: { ...charge, ...usage(run), ...notes(run, account) },
  };
};

export const anEntryCommand: Maker = (run, account) =>
  run.dice.weighted([7, topup], [11, consume], [6, refund], [2, adjustment], [2, reversal], [2, expiry])(run, account);

export const aCommand: Maker = (run, account) =>
  run.dice.weighted([26, anEntryCommand], [6, hold], [8, closeHold], [2, quote], [1, newPeriod])(run, account);
