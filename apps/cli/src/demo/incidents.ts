import type { LedgerClient } from '@app/client';
import { DAY } from '@app/domain';
import { CREDITS_AN_HOUR, ORGANIZATION, PRICE_CUT } from './cast';

type Incident = (ledger: LedgerClient, now: number) => Promise<unknown>;

const inDays = (now: number, days: number): string => new Date(now + days * DAY).toISOString();

/** What support, sales and finance do now and then, by the day of the story at whose end they do it. */
export const INCIDENTS: Partial<Record<number, Incident>> = {
  10: (ledger, now) =>
    ledger.topUp('sample-street-bakery', {
      amount: 5_000,
      paid: { amount: 4_500, currency: 'USD' },
      expires_at: inDays(now, 30),
      reason: 'A pack for one month',
    }),
  20: (ledger) => ledger.adjust('imaginary-freight', { delta: 2_500, reason: 'Goodwill after a slow afternoon' }),
  // An upgrade that billing charges for in full starts a period of its own.
  35: (ledger) => ledger.accounts.startPeriod('unreal-estates', { plan: 'pro' }),
  38: (ledger) => ledger.accounts.update('daydream-dairy', { status: 'frozen' }),
  42: (ledger) => ledger.accounts.update('daydream-dairy', { status: 'active' }),
  48: (ledger) =>
    ledger.topUp('placeholder-press', { amount: 4_000, category: 'promotional', reason: 'Referral bonus' }),
  49: (ledger) => ledger.expire('placeholder-press', { amount: 1_000, reason: 'One referral was withdrawn' }),
  55: async (ledger) => {
    await ledger.topUp('pretend-robotics', { amount: 5_000, paid: { amount: 4_500, currency: 'USD' } });
    await ledger.adjust('pretend-robotics', { delta: -400, reason: 'The order was for 4,600' });
  },
  58: (ledger) => ledger.accounts.update('tall-tale-tutors', { plan: 'starter' }),
  60: (ledger) => ledger.prices.put(PRICE_CUT.name, PRICE_CUT.price),
  63: (ledger) => ledger.accounts.update('stand-in-staffing', { status: 'closed' }),
  68: (ledger) => ledger.adjust('supposed-shipping', { delta: -500, reason: 'Trial usage that was not metered' }),
  70: payForYear,
  72: replenishForLargeJob,
  78: chargeBack,
  80: (ledger) =>
    ledger.request('POST', '/v1/keys', {
      body: {
        name: 'Helpdesk agent',
        scopes: ['credits:read', 'credits:consume'],
        account: ORGANIZATION.external_id,
        member: 'acme-support',
      },
    }),
  84: (ledger) => ledger.adjust(ORGANIZATION.external_id, { delta: 5_000, reason: 'Credit agreed at the renewal' }),
  // The caller never comes back, so the hold lapses and is charged for what had been streamed.
  87: (ledger) =>
    ledger.holds.create('imaginary-freight', {
      price: 'sage-3',
      model: 'sage-3',
      input_tokens: 4_000,
      output_tokens: 2_000,
      so_far: { input_tokens: 4_000, output_tokens: 350 },
    }),
  88: async (ledger, now) => {
    const account = 'what-if-analytics';
    const welcome = (await ledger.grants.list(account).all()).filter(({ category }) => category === 'promotional');
    for (const { id } of welcome) await ledger.grants.update(account, id, { expires_at: inDays(now, 60) });
  },
};

function transcription(hours: number): { price: string; quantities: Record<string, number>; description: string } {
  return { price: 'transcription', quantities: { audio_seconds: hours * 3_600 }, description: 'Transcribe recordings' };
}

/** One job costs more than the balance and a top-up together, so several top-ups come at once. */
async function replenishForLargeJob(ledger: LedgerClient): Promise<void> {
  const account = 'lorem-ipsum-legal';
  const amount = 2_500;
  const paid = { amount: 2_500, currency: 'USD' };
  await ledger.accounts.update(account, { auto_replenish: { threshold: 1_000, amount, paid, max_at_once: 3 } });
  const { available } = await ledger.balance(account);
  await ledger.consume(account, transcription(Math.ceil((available + amount + 1) / CREDITS_AN_HOUR)));
}

/** Each month's credits start as the last month's end, and are deferred revenue until they are used. */
async function payForYear(ledger: LedgerClient, now: number): Promise<void> {
  for (let month = 0; month < 12; month++) {
    await ledger.topUp('pretend-robotics', {
      amount: 8_000,
      category: 'subscription',
      name: `Yearly, month ${month + 1}`,
      paid: { amount: 6_400, currency: 'USD' },
      starts_at: inDays(now, month * 30),
      expires_at: inDays(now, (month + 1) * 30),
    });
  }
}

/** A payment is spent and then disputed. The account is frozen, and a job that was running is still billed. */
async function chargeBack(ledger: LedgerClient): Promise<void> {
  const account = 'mock-turtle-games';
  const paid = { amount: 12_000, currency: 'USD' };
  const { id } = await ledger.topUp(account, {
    amount: 12_000,
    paid,
    payment_id: 'pi_demo_disputed',
    reason: 'Credit pack',
  });
  await ledger.consume(account, transcription(25));
  await ledger.adjust(account, { entry_id: id, reason: 'Chargeback' });
  await ledger.accounts.update(account, { status: 'frozen' });
  await ledger.consume(account, { ...transcription(1.5), overdraw: true });
}

/** Made on the last day, so that they are still waiting for their period's end. */
export async function leaveChangesPending(ledger: LedgerClient): Promise<void> {
  await ledger.accounts.update('placeholder-press', { plan: 'starter', effective: 'next_period' });
  await ledger.request('PUT', '/v1/accounts/{account}/members/{member}', {
    path: { account: ORGANIZATION.external_id, member: 'acme-design' },
    body: { monthly_limit: 14_000, effective: 'next_period' },
  });
}
