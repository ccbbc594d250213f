// Scenes of credits that start later, are restricted or come each day, of alerts, and of holds that bill.
import { DAY, HOUR, iso } from '../naive/calendar';
import { endOf } from '../naive/cycles';
import { ofType, used } from '../naive/figures';
import { under } from '../reads/account';
import { readList, type Run } from '../run';
import { anAccount, NOBODY, PLANS } from './choices';
import { setClock } from './clock';
import { bindKey } from './keys';
import { aUser, setMember } from './members';
import { putPrice } from './prices';
import { stage } from './stage';
import { moveGrantEnd, patch, putPlan } from './terms';

async function aYearIsPaidInAdvance(run: Run): Promise<void> {
  const { dice, world } = run;
  const terms = { overdraft_limit: 0, alerts: { days_before_expiry: 2 } };
  const { account, post, buy, allAnd, inDays } = await stage(run, terms);
  const month = (from: number) =>
    buy(90, { category: 'subscription', starts_at: inDays(from), expires_at: inDays(from + 1) });
  const [next, later] = [await month(1), await month(2), await month(9)];
  await moveGrantEnd(run, account, later, inDays(2));
  await moveGrantEnd(run, account, next, inDays(3));
  await post('consume', { amount: allAnd(1) });
  await post('expiry', { grant_id: later, amount: dice.int(1, 9) });
  await post('adjustment', { entry_id: dice.pick([next, later]), delta: -dice.int(1, 40), reason: 'downgrade' });
  const spent = await post('consume', { amount: allAnd(dice.int(150, 190)), overdraw: true });
  await setClock(run, world.now + DAY);
  await buy(dice.int(5, 30), { only_for: ['Fast'], priority: 0 });
  await post('consume', { amount: allAnd(dice.int(1, 150)), overdraw: true });
  await patch(run, account, { status: 'closed' });
  if (dice.chance(50)) await patch(run, account, { status: 'active' });
  await post('refund', { entry_id: spent, ...dice.sometimes(50, { amount: 120 }) });
  await patch(run, account, { status: 'active' });
}

async function creditsAreForOneModel(run: Run): Promise<void> {
  const { dice } = run;
  const { post, buy, hold, allAnd } = await stage(run, { overdraft_limit: 0 });
  const bought = await buy(100, { only_for: ['Fa*'], priority: 0 });
  const job = await hold(dice.int(10, 30), { model: 'Fast', labels: { feature: 'chat', team: 'red' } });
  await post('consume', { amount: allAnd(1), model: 'Smart' });
  await post('consume', { amount: allAnd(dice.int(1, 9)), overdraw: true });
  await post('consume', { cost: '0.000001', model: 'Smart' });
  const spent = await post('consume', { amount: dice.int(5, 30), model: 'Fast' });
  const other = { model: 'Smart', labels: { feature: 'search' }, overdraw: true };
  await post('capture', { amount: dice.int(5, 40), ...other }, job);
  await post('adjustment', { entry_id: bought, reason: 'chargeback' });
  await post('refund', { entry_id: spent });
  await buy(60);
}

async function aRestrictionComesAndGoes(run: Run): Promise<void> {
  const { dice } = run;
  const [narrow, wide] = dice.pick([PLANS, PLANS.toReversed()]);
  await putPlan(run, narrow, { monthly_credits: 100, rollover_limit: 150, only_for: ['Fast'] });
  await putPlan(run, wide, { monthly_credits: 250, only_for: null });
  const { account, post, hold, allAnd } = await stage(run);
  await post('period', { plan: wide });
  const job = await hold(dice.int(5, 60));
  await (dice.chance(50) ? patch(run, account, { plan: narrow }) : post('period', { plan: narrow }));
  const spent = await post('consume', { amount: allAnd(dice.int(10, 60)), overdraw: true });
  await post('capture', { amount: dice.int(0, 70) }, job);
  await patch(run, account, { plan: wide });
  await post('refund', { entry_id: spent, amount: dice.int(1, 10) });
}

async function aFreeTierIsUsed(run: Run): Promise<void> {
  const { dice, world } = run;
  const [small, large] = dice.pick([PLANS, PLANS.toReversed()]);
  await putPlan(run, small, { daily_credits: 20, weekly_credits: 15, only_for: null });
  await putPlan(run, large, { daily_credits: dice.int(51, 70), weekly_credits: dice.int(61, 70), only_for: null });
  const { account, post, buy, hold, allAnd } = await stage(run, { plan: null });
  const midnight = () => setClock(run, endOf('daily', world.now));
  await patch(run, account, { plan: small });
  const spent = await post('consume', { amount: dice.int(1, 15) });
  await patch(run, account, { plan: large });
  const job = await hold(dice.int(1, 9));
  await patch(run, account, { plan: small });
  await midnight();
  await post('refund', { entry_id: spent });
  await post(dice.pick(['release', 'capture']), {}, job);
  await post('period', {});

  const given = ofType(account, 'topup').findLast(({ fields }) => fields.category === 'daily');
  const ids = account.entries.map(({ id }) => ({ id }));
  await readList(run, under(account, 'entries'), { order: 'asc', limit: 1000 }, ids);
  await post('adjustment', { entry_id: given?.id.value ?? NOBODY, reason: 'mistake' });
  await moveGrantEnd(run, account, given?.id.value ?? NOBODY);
  await post('consume', { amount: allAnd(dice.int(1, 50)), overdraw: true });
  await patch(run, account, { plan: large, effective: 'next_period' });
  await midnight();
  await buy(50);
  await setClock(run, account.period.end);
}

async function aMemberIsWarned(run: Run): Promise<void> {
  const { dice } = run;
  const alerts = { used_percents: [25, 50, 100] };
  const { account, post, buy, hold } = await stage(run, { alerts }, anAccount(run, 'organization'));
  const user = aUser(run, account);
  await setMember(run, account, user, { daily_limit: null, rollover_enabled: false });
  const member = account.members.find(({ id }) => id === user.id)!;
  await setMember(run, account, user, { monthly_limit: Number(used(account, member) % 1000n) + 40 });
  await buy(40, { priority: 0, name: 'Trial' });
  const spent = await post('consume', { amount: dice.int(19, 21), member: user.id });
  await post('refund', { entry_id: spent, amount: dice.int(1, 12) });
  await post(
    'capture',
    { amount: 40 + Number(member.carried % 1000n), overdraw: true },
    await hold(5, { member: user.id }),
  );
}

async function aCallerNeverComesBack(run: Run): Promise<void> {
  const { dice, world } = run;
  const rates = { input_tokens: { credits: 1, per: 30 }, seconds: { credits: 1, per: 7 } };
  const tiers = [60, 130].map((above_input_tokens) => ({
    above_input_tokens,
    rates: { input_tokens: { credits: above_input_tokens, per: 999 } },
  }));
  await putPrice(run, 'chat', { rates, tiers, markup_percent: '12.5' });
  const { account, send, post, buy, hold, inDays } = await stage(run, { discount_percent: dice.int(1, 50) });
  await buy(150, dice.sometimes(50, { only_for: ['chat'] }));
  await post('period', {});
  const call = { price: 'chat', input_tokens: 131, cache_write_tokens: 9, cache_write_1h_tokens: 4 };
  await send({ type: 'consume', body: call }, await bindKey(run, account));
  const job = await post('hold', { ...call, labels: { feature: 'chat' }, so_far: { amount: 999 } });
  await post('changeHold', { amount: 10 ** 15 }, job);
  await post('changeHold', { amount: 40, so_far: { input_tokens: dice.int(61, 130) }, expires_at: inDays(1) }, job);
  await putPrice(run, 'chat');
  await post('consume', { ...call, price_version: world.prices.chat!.length - 1 });
  await post('release', {}, await hold(5, { so_far: { amount: 2 } }));
  await setClock(run, account.period.end - HOUR);
  await hold(9, { so_far: { cost: '2.5' }, expires_at: iso(account.period.end) });
  await hold(9, { so_far: { cost: '4.75' } });
  await hold(dice.int(1, 9), { so_far: { amount: 1 }, expires_at: inDays(2) });
  await setClock(run, account.period.end);
  await patch(run, account, { status: 'closed' });
  await patch(run, account, { status: 'active' });
}

export const SELLING_SCENES = [
  aYearIsPaidInAdvance,
  creditsAreForOneModel,
  aRestrictionComesAndGoes,
  aFreeTierIsUsed,
  aMemberIsWarned,
  aCallerNeverComesBack,
];
