// Turns that take several steps in a row, and that chance alone would seldom find. Each is played on an account as
// the random steps have left it, so no two playings are alike.
import { DAY, iso, midnightBefore } from '../naive/calendar';
import type { Command } from '../naive/commands';
import { held, min, total, usedToday } from '../naive/figures';
import { freeParts } from '../naive/grants';
import type { Run } from '../run';
import { anAccount, aPayment, NOBODY, PLANS, PRICES } from './choices';
import { setClock } from './clock';
import { bindKey } from './keys';
import { aUser, leave, setMember } from './members';
import { putPrice } from './prices';
import { stage } from './stage';
import { moveGrantEnd, open, patch, putPlan } from './terms';

async function planCreditsComeBackLate(run: Run): Promise<void> {
  const { dice } = run;
  const plan = dice.pick(PLANS);
  await putPlan(run, plan, {
    monthly_credits: 100,
    daily_credits: 0,
    weekly_credits: 0,
    only_for: null,
    rollover_limit: dice.int(20, 45),
  });
  const { account, post, hold, endPeriod } = await stage(run);
  await post('period', { plan });
  const planCredits = Number(total(freeParts(account, (grant) => grant.category === 'plan')));
  const spent = await post('consume', { amount: Math.ceil(planCredits / 2) });
  const job = await hold(Math.max(1, Math.floor(planCredits / 2) - dice.int(0, 9)));
  await endPeriod();
  await post('refund', { entry_id: spent, amount: dice.int(1, 9) });
  await (dice.chance(50) ? post('release', {}, job) : post('capture', { amount: dice.int(0, 9) }, job));
  if (dice.chance(50)) await endPeriod();
  await post('refund', { entry_id: spent });
}

async function aJobOutlastsItsGrant(run: Run): Promise<void> {
  const { dice, world } = run;
  const { account, post, buy, hold, inDays } = await stage(run);
  const brief = await buy(dice.int(10, 30), { priority: 0, expires_at: inDays(1) });
  await buy(100, { priority: 2 });
  const [first, second] = [await hold(40), await hold(dice.int(5, 20))];
  await setClock(run, world.now + DAY);
  await moveGrantEnd(run, account, brief);
  await buy(dice.int(1, 20), { priority: 1 });
  await post('capture', {}, second);
  const captured = await post('capture', { amount: dice.int(1, 60) }, first);
  await post('refund', { entry_id: captured, ...dice.sometimes(50, { amount: 1 }) });
}

async function debtsAreRepaidAndRefunded(run: Run): Promise<void> {
  const { dice, world } = run;
  const { post, buy, allAnd, inDays } = await stage(run);
  const older = await post('consume', { amount: allAnd(dice.int(30, 60)), overdraw: true });
  const newer = await post('consume', { amount: dice.int(30, 60), overdraw: true });
  await buy(dice.int(5, 25), { expires_at: inDays(1) });
  await buy(dice.int(20, 70), { expires_at: inDays(9) });
  await setClock(run, world.now + dice.int(1, 2) * DAY);
  await post('refund', { entry_id: newer, amount: dice.int(1, 30) });
  await post('refund', { entry_id: older });
}

async function aPaymentIsTakenBackWhileHeld(run: Run): Promise<void> {
  const { dice, world } = run;
  const { post, buy, hold, allAnd, inDays } = await stage(run);
  const bought = await buy(100, { priority: 0, expires_at: inDays(2) });
  const other = await buy(dice.int(10, 40), { priority: 1, ...dice.sometimes(50, { expires_at: inDays(1) }) });
  const spent = await post('consume', { amount: dice.int(10, 30) });
  const job = await hold(dice.int(20, 60));
  if (dice.chance(50)) await post('consume', { amount: allAnd(0) });
  await post('adjustment', { entry_id: bought, delta: -dice.int(1, 70), reason: 'partial refund' });
  await post('adjustment', { entry_id: bought, reason: 'chargeback' });
  if (dice.chance(50)) await post('adjustment', { entry_id: other, reason: 'chargeback' });
  await setClock(run, world.now + dice.int(1, 3) * DAY);
  await (dice.chance(50) ? post('release', {}, job) : post('capture', { amount: dice.int(0, 40) }, job));
  await post('refund', { entry_id: spent });
}

async function aPaymentArrivesAgain(run: Run): Promise<void> {
  const { buy } = await stage(run);
  const invoice = { stripe_invoice_id: `in_${run.transcript.length}` };
  const payment = { payment_id: `pi_${run.transcript.length}` };
  await buy(30, invoice);
  await buy(30, payment);
  await buy(30, invoice);
  await buy(30, payment);
  await buy(30, { ...invoice, ...payment });
}

async function aLargeJobReplenishes(run: Run): Promise<void> {
  const { dice } = run;
  const { account, post, buy, hold, allAnd } = await stage(run, { overdraft_limit: dice.pick([0, 10]) });
  const auto_replenish = {
    threshold: allAnd(dice.pick([60, 500, 500])),
    amount: 40,
    max_at_once: dice.int(2, 3),
    max_per_period: 30,
    paid: aPayment(run),
  };
  await patch(run, account, { auto_replenish });
  const job = await hold(allAnd(dice.int(11, 80)));
  await buy(dice.int(1, 20), { priority: 0 });
  await post('capture', dice.pick([{ amount: dice.int(1, 20) }, { price: 'chat', quantities: { seconds: 60 } }]), job);
  await post('consume', { amount: allAnd(dice.int(51, 130)) });
  await post('consume', { amount: allAnd(dice.int(131, 150)), overdraw: true });
  await patch(run, account, { auto_replenish: { ...auto_replenish, max_per_period: dice.int(1, 4) } });
  await post('consume', { amount: 1 });
}

async function aCustomerMovesIn(run: Run): Promise<void> {
  const { dice, world } = run;
  await open(run, 'user', true);
  const { account, post } = await stage(run, {}, world.accounts.at(-1));
  const occurred_at = iso(account.period.start - dice.int(0, 1));
  const history = await post('consume', { amount: dice.int(1, 500), settled: true, occurred_at });
  await post('refund', { entry_id: history });
  await patch(run, account, { plan: dice.pick(PLANS), effective: 'next_period' });
  await patch(run, account, { plan: dice.pick(PLANS) });
  for (const price of PRICES) await post('consume', { price, input_tokens: 90, cached_input_tokens: dice.int(1, 90) });
}

async function aDayIsUsedUp(run: Run): Promise<void> {
  const { dice, world } = run;
  const { account, post, buy, hold } = await stage(run);
  await buy(200);
  await patch(run, account, { daily_limit: Number(min(usedToday(account) + held(account) + 30n, 10n ** 15n)) });
  const spent = await post('consume', { amount: dice.int(16, 20) });
  const job = await hold(10);
  await post('quote', { cost: '5.5' });
  await post('capture', { amount: dice.pick([11, 15]) }, job);
  await post('capture', { price: 'chat', quantities: { seconds: dice.int(1, 900) }, overdraw: true }, job);
  await post('refund', { entry_id: spent, amount: 5 });
  await post('capture', { amount: 40, overdraw: true }, await hold(1));
  await setClock(run, midnightBefore(world.now) + DAY - dice.int(0, 1));
  await post('refund', { entry_id: spent });
  await post('consume', { amount: dice.int(29, 31) });
  await patch(run, account, { daily_limit: null });
}

async function anAccountIsStopped(run: Run): Promise<void> {
  const { dice } = run;
  const { account, post, buy, hold, allAnd } = await stage(run);
  await buy(dice.int(30, 90));
  const spent = await post('consume', { amount: dice.int(5, 20) });
  const [job] = [await hold(dice.int(1, 20)), await hold(dice.int(1, 20))];
  await patch(run, account, { status: 'frozen', plan: dice.pick(PLANS), effective: 'next_period' });
  if (dice.chance(50)) await patch(run, account, { plan: account.terms.plan });
  await post('capture', { amount: 21 }, job);
  await post('capture', dice.pick([{}, { amount: 25, overdraw: true }]), job);
  await post('consume', { amount: allAnd(dice.int(0, 40)), overdraw: true });
  await patch(run, account, { status: 'closed' });
  await post('refund', { entry_id: spent, ...dice.sometimes(50, { amount: 3 }) });
  await buy(10);
  await patch(run, account, { status: 'active' });
  await post('refund', { entry_id: spent });
}

async function aMemberSpendsWithItsOwnKey(run: Run): Promise<void> {
  const { dice } = run;
  const { account, send, post, buy } = await stage(run, {}, anAccount(run, 'organization'));
  const user = aUser(run, account);
  await buy(100);
  await setMember(run, account, user, { monthly_limit: null, daily_limit: null });
  const key = await bindKey(run, account, user.id);
  const priced: Command = { type: 'consume', body: { price: 'chat', quantities: { seconds: dice.int(1, 9) } } };
  const retried = `job-${run.transcript.length}`;
  await send(priced, key, retried);
  await putPrice(run, 'chat');
  await send(priced, key, retried);
  await send(priced, undefined, retried);
  await setMember(run, account, user, dice.pick([{ monthly_limit: 0 }, { daily_limit: 0 }]));
  await send({ type: 'consume', body: { cost: '0.000001' } }, key);
  await send({ type: 'consume', body: { amount: 1, member: NOBODY } }, key);
  await leave(run, account, user);
  await send(priced, key);
  await post('consume', { amount: 5, member: user.id, ...dice.pick([{ overdraw: true }, { settled: true }]) });
  await setMember(run, account, user, { daily_limit: dice.int(1, 20) });
  await send({ type: 'hold', body: { amount: dice.int(10, 25) } }, key);
}

export const SCENES = [
  planCreditsComeBackLate,
  aJobOutlastsItsGrant,
  debtsAreRepaidAndRefunded,
  aPaymentIsTakenBackWhileHeld,
  aPaymentArrivesAgain,
  aLargeJobReplenishes,
  aCustomerMovesIn,
  aDayIsUsedUp,
  anAccountIsStopped,
  aMemberSpendsWithItsOwnKey,
];
