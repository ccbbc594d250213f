import { type BatchItem, type BatchResult, isLedgerError, type LedgerClient } from '@app/client';
import { DAY, HOUR, type Money } from '@app/domain';
import { type Customer, CUSTOMERS, LIST_PRICES, ORGANIZATION, PLANS, PRICES, TEAMS } from './cast';
import { Dice } from './dice';
import { INCIDENTS, leaveChangesPending } from './incidents';
import { call, callsOn } from './usage';

export const DAYS = 90;

/** Below this, a customer who pays for credits buys more. */
const LOW_BALANCE = 800;
const OPEN_HOLDS = 6;
const LONGEST_ANSWER = 8_000;

const iso = (time: number): string => new Date(time).toISOString();

/** Lives through the days by the sandbox's clock, so that the ledger itself writes every refill and expiry. */
export class Story {
  private readonly dice = new Dice('credit-ledger');
  private readonly customers: Customer[] = [];
  /** What yesterday's usage calls for: purchases and refunds. */
  private followUps: BatchItem[] = [];
  private invoices = 1000;

  constructor(private readonly ledger: LedgerClient) {}

  /** Ends with the clock stopped at `now`. */
  async tell(now: number, onDay: (days: number) => void): Promise<void> {
    const first = now - (now % DAY) - (DAYS - 1) * DAY;
    await this.setClock(first);
    for (const [code, body] of Object.entries(PLANS)) {
      await this.ledger.request('PUT', '/v1/plans/{code}', { path: { code }, body });
    }
    for (const [name, price] of Object.entries(PRICES)) await this.ledger.prices.put(name, price);

    for (let day = 0; day < DAYS; day++) {
      const start = first + day * DAY;
      const end = day === DAYS - 1 ? now : start + Math.floor(this.dice.between(22, 24) * HOUR);
      const newcomers = CUSTOMERS.filter(({ joins }) => joins === day);
      if (newcomers.length > 0) await this.setClock(start);
      await Promise.all(newcomers.map((customer) => this.signUp(customer, start)));
      await this.setClock(end);
      await this.use(start, end);
      await INCIDENTS[day]?.(this.ledger, end);
      onDay(day + 1);
    }
    await leaveChangesPending(this.ledger);
    await this.startJobs(now);
  }

  private async signUp(customer: Customer, now: number): Promise<void> {
    const { external_id, name, plan } = customer;
    const terms = { external_id, name, plan, email: emailOf(external_id), low_balance_threshold: LOW_BALANCE };
    this.customers.push(customer);
    if (customer === ORGANIZATION) {
      const auto_replenish = { threshold: 2_000, amount: 10_000, max_at_once: 3, paid: paidFor(10_000, customer) };
      await this.ledger.accounts.create({ ...terms, kind: 'organization', daily_limit: 9_000, auto_replenish });
      for (const team of TEAMS) await this.addTeam(team);
      return;
    }

    await this.ledger.accounts.create({ ...terms, overdraft_limit: plan === 'pro' ? 1_000 : 0 });
    await this.ledger.topUp(external_id, {
      amount: plan === 'free' ? 500 : 2_000,
      category: 'promotional',
      priority: 60,
      expires_at: iso(now + 21 * DAY),
      reason: 'Welcome credits',
    });
    if (plan === null) this.followUps.push(this.purchase(customer));
  }

  private async addTeam({ external_id, name, ...allocation }: (typeof TEAMS)[number]): Promise<void> {
    await this.ledger.accounts.create({ external_id, name, email: emailOf(external_id) });
    const path = { account: ORGANIZATION.external_id, member: external_id };
    await this.ledger.request('PUT', '/v1/accounts/{account}/members/{member}', { path, body: allocation });
  }

  private async use(start: number, end: number): Promise<void> {
    const { dice } = this;
    const calls = this.customers
      .flatMap((customer) =>
        Array.from({ length: Math.ceil((callsOn(dice, customer, new Date(start)) * (end - start)) / DAY) }, () => ({
          customer,
          // The mean of two rolls makes the middle of the day the busiest.
          at: Math.floor((dice.between(start, end) + dice.between(start, end)) / 2),
        })),
      )
      .sort((a, b) => a.at - b.at);
    const followUps = this.followUps.splice(0).map((item) => ({ ...item, occurred_at: iso(start) }));
    const consumptions = calls.map(({ customer, at }): BatchItem => ({
      type: 'consume',
      account: customer.external_id,
      occurred_at: iso(at),
      conversation_id: `${customer.external_id}-${iso(at).slice(0, 13)}`,
      ...call(dice, customer),
    }));
    const results = (await this.post([...followUps, ...consumptions])).slice(followUps.length);

    const short = new Set<Customer>();
    calls.forEach(({ customer }, index) => {
      const { entry, error } = results[index] ?? {};
      if (entry ? entry.balance_after < LOW_BALANCE : error?.code === 'insufficient_credits') short.add(customer);
      if (entry && dice.chance(0.01)) {
        const reason = 'The job failed after it was charged';
        this.followUps.push({ type: 'refund', account: customer.external_id, entry_id: entry.id, reason });
      }
    });
    for (const customer of short) {
      if (customer.plan !== 'free' && customer !== ORGANIZATION) this.followUps.push(this.purchase(customer));
    }
  }

  private async post(items: BatchItem[]): Promise<BatchResult[]> {
    const results = items.length > 0 ? await this.ledger.batch(items) : [];
    // Running out of credits, or being frozen or closed, is part of the story. Any other refusal is a fault.
    const fault = results.find(
      ({ error }) =>
        error && error.status !== 402 && error.code !== 'account_frozen' && error.code !== 'account_closed',
    );
    if (fault) throw new Error(`The demo's usage was refused: ${fault.error?.detail}`);
    return results;
  }

  private purchase(customer: Customer): BatchItem {
    const amount = customer.callsADay > 3 ? 10_000 : 2_500;
    const number = ++this.invoices;
    return {
      type: 'topup',
      account: customer.external_id,
      amount,
      paid: paidFor(amount, customer),
      stripe_invoice_id: `in_demo_${number}`,
      payment_id: `pi_demo_${number}`,
      reason: 'Credit pack',
    };
  }

  /** Leaves the busiest customers with a job done, one cancelled and one still running. */
  private async startJobs(now: number): Promise<void> {
    const { holds } = this.ledger;
    const busiest = [...this.customers].sort((a, b) => b.callsADay - a.callsADay).slice(0, OPEN_HOLDS);
    for (const customer of busiest) {
      const account = customer.external_id;
      const { member, ...usage } = call(this.dice, customer);
      const { price, input_tokens } = usage;
      const terms = { price, input_tokens, output_tokens: LONGEST_ANSWER, member, expires_at: iso(now + 6 * HOUR) };
      try {
        await holds.capture(account, (await holds.create(account, terms)).id, usage);
        await holds.release(account, (await holds.create(account, terms)).id);
        await holds.create(account, terms);
      } catch (error) {
        if (!isLedgerError(error) || error.status !== 402) throw error;
      }
    }
  }

  private async setClock(time: number): Promise<void> {
    await this.ledger.request('PUT', '/v1/sandbox/clock', { body: { now: iso(time) } });
  }
}

function paidFor(credits: number, { currency }: Customer): Money {
  return { amount: (credits * LIST_PRICES[currency]) / 1_000, currency };
}

function emailOf(externalId: string): string {
  return `${externalId}@example.com`;
}
