import { DAY, iso } from '../naive/calendar';
import type { Command } from '../naive/commands';
import * as figures from '../naive/figures';
import { freeParts, inBurnOrder, partsFor } from '../naive/grants';
import type { Account, Body, Hold, Purpose } from '../naive/state';
import type { Run } from '../run';
import {
  aKnown,
  anAccount,
  anAmount,
  anEnd,
  anOccurrence,
  aPayment,
  aRestriction,
  aSpender,
  CONVERSATIONS,
  LABELS,
  LARGEST_AMOUNT,
  MODELS,
  NOBODY,
  nudge,
  PAYMENTS,
  PLANS,
} from './choices';
import { aCharge, aSoFar, aVersion } from './prices';

type Maker = (run: Run, account: Account) => Command;

function notes(run: Run, account: Account): Body {
  const { dice } = run;
  return {
    ...dice.sometimes(25, { occurred_at: anOccurrence(run, account) }),
    ...dice.sometimes(5, { reason: 'goodwill', metadata: { job: 'render', ticket: 'T-7' } }),
  };
}

function usage({ dice }: Run): Body {
  const keys = Object.keys(LABELS);
  const labels = dice.pick([keys, [dice.pick(keys)]]).map((key) => [key, dice.pick(LABELS[key]!)]);
  return {
    ...dice.sometimes(60, { model: dice.pick(MODELS) }),
    ...dice.sometimes(50, {
      agent_id: dice.pick(['scout', 'writer', 'judge']),
      ...dice.sometimes(50, { agent_name: dice.pick(['Mark I', 'Mark II', 'Mark III']) }),
    }),
    ...dice.sometimes(20, { conversation_id: dice.pick(CONVERSATIONS) }),
    ...dice.sometimes(10, { description: 'a query', source: 'web' }),
    ...dice.sometimes(40, { labels: Object.fromEntries(labels) }),
  };
}

/** The amounts at which spending is refused, runs into debt, empties a grant or sets off a replenishment. */
function spendingEdges(account: Account, memberId?: string | null, purpose: Purpose = {}): (bigint | null)[] {
  const member = memberId ? figures.findMember(account, memberId) : undefined;
  const rule = account.terms.auto_replenish;
  return [
    figures.available(account),
    figures.availableFor(account, purpose),
    figures.spendable(account, purpose),
    partsFor(account, purpose)[0]?.amount ?? null,
    member ? figures.allowance(account, member) : null,
    member ? figures.leftToday(account, member) : null,
    figures.leftToday(account),
    rule && figures.availableFor(account, purpose) - BigInt(rule.threshold),
    rule && figures.spendable(account, purpose, BigInt(rule.amount)),
    rule && figures.spendable(account, purpose, BigInt(rule.amount * (rule.max_at_once ?? 1))),
  ];
}

const nearLimit = (account: Account) => (figures.room(account) < 10n ** 15n ? [figures.room(account)] : []);

const topup: Maker = (run, account) => {
  const { dice } = run;
  const invoice = { stripe_invoice_id: dice.pick(['in_1', 'in_2']) };
  const payment = { payment_id: dice.pick(PAYMENTS) };
  const repeatable = { ...dice.pick([invoice, payment, { ...invoice, ...payment }]), amount: dice.pick([50, 50, 80]) };
  const [early, late] = [anEnd(run, account), anEnd(run, account)].sort();
  const body = {
    amount: anAmount(run, [100n, figures.debt(account), ...nearLimit(account)]),
    ...dice.sometimes(40, { category: dice.pick(['promotional', 'subscription', 'purchased']) }),
    ...dice.sometimes(30, { priority: dice.pick([0, 10, 20, 49, 50, 51, 100]) }),
    ...dice.sometimes(65, { expires_at: dice.pick([early, late, late]) }),
    ...dice.sometimes(25, { starts_at: dice.chance(85) ? early : anOccurrence(run, account) }),
    ...dice.sometimes(25, { only_for: aRestriction(run) }),
    ...dice.sometimes(30, { name: dice.pick(['Trial', 'Pro, March']) }),
    ...dice.sometimes(60, { paid: aPayment(run) }),
    ...dice.sometimes(30, repeatable),
    ...notes(run, account),
  };
  return { type: 'topup', body };
};

const withFlags = (run: Run, charge: Body): Body => ({
  ...charge,
  ...aVersion(run, charge),
  ...run.dice.sometimes(12, { overdraw: true }),
  ...run.dice.sometimes(5, { estimated: true }),
});

const consume: Maker = (run, account) => {
  const { dice } = run;
  const member = aSpender(run, account);
  const work = usage(run);
  const amount = anAmount(run, spendingEdges(account, member, work), 0n);
  const charge = dice.chance(8) ? { amount, settled: true } : withFlags(run, aCharge(run, account, amount));
  return { type: 'consume', body: { ...charge, ...(member && { member }), ...work, ...notes(run, account) } };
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
  const { dice } = run;
  const [member, work] = [aSpender(run, account), usage(run)];
  const amount = anAmount(run, spendingEdges(account, member, work));
  const charge = aCharge(run, account, amount);
  const body = {
    ...dice.sometimes(10, { output_tokens: 9 }),
    ...charge,
    ...(member && { member }),
    ...work,
    ...dice.sometimes(20, { metadata: { job: 'stream' } }),
    ...dice.sometimes(85, { expires_at: anEnd(run, account) }),
    ...dice.sometimes(40, { so_far: aSoFar(run, account, amount, charge.price) }),
  };
  return { type: 'hold', body };
};

function aChange(run: Run, account: Account, hold: Hold): Body {
  const { dice } = run;
  const rise = dice.chance(90) ? anAmount(run, spendingEdges(account, hold.memberId, hold.body), 0n) : -1;
  const amount = Math.max(1, Math.min(Number(hold.amount) + rise, LARGEST_AMOUNT));
  const so_far = dice.chance(90) ? aSoFar(run, account, Number(hold.amount), hold.body.price) : null;
  const expires_at = dice.chance(80) ? anEnd(run, account) : iso(hold.createdAt + 30 * DAY + nudge(run));
  return {
    ...dice.sometimes(50, { amount }),
    ...dice.sometimes(65, { so_far }),
    ...dice.sometimes(30, { expires_at }),
  };
}

const aboutAHold: Maker = (run, account) => {
  const { dice } = run;
  const target = aKnown(
    run,
    dice.weighted([12, figures.openHolds(account)], [2, account.holds], [1, anAccount(run).holds]),
  );
  if (!target && dice.chance(95)) return hold(run, account);
  const holdId = target?.id.value ?? NOBODY;
  if (target && dice.chance(35)) return { type: 'changeHold', holdId, body: aChange(run, account, target) };
  if (!target || dice.chance(25)) return { type: 'release', holdId, body: {} };

  const extra = anAmount(run, spendingEdges(account, target.memberId, target.body), 0n);
  const amount = dice.pick([Number(target.amount / 2n), Math.min(Number(target.amount) + extra, 10 ** 15), extra]);
  const charge = withFlags(run, dice.sometimes(80, aCharge(run, account, amount)));
  return {
    type: 'capture',
    holdId,
    body: { ...charge, ...usage(run), ...notes(run, account) },
  };
};

export const anEntryCommand: Maker = (run, account) =>
  run.dice.weighted([7, topup], [11, consume], [6, refund], [2, adjustment], [2, reversal], [2, expiry])(run, account);

export const aCommand: Maker = (run, account) =>
  run.dice.weighted([26, anEntryCommand], [7, hold], [11, aboutAHold], [2, quote], [1, newPeriod])(run, account);
