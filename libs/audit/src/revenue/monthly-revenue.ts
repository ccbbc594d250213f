import type { Credits, Draw, EventOf, GrantTerms, LedgerEvent, Return } from '@app/domain';
import { stringify } from 'csv-stringify/sync';
import { sum } from '../rules/book';

const FLOWS = ['paid', 'earned', 'expired', 'reversed', 'adjusted'] as const;
const COLUMNS = ['key', 'currency', 'opening', ...FLOWS, 'closing'];

type Flow = (typeof FLOWS)[number];
type Flows = Record<Flow, bigint>;

/** What an event does to grants, and the figure that takes the worth which they lose by it. */
interface Movement {
  readonly flow: Flow;
  readonly taken?: readonly Draw[];
  readonly given?: readonly { readonly grant: PricedGrant; readonly amount: Credits }[];
}

type PricedGrant = Pick<Return['grant'], 'id' | 'amount'> & Partial<Pick<GrantTerms, 'paid'>>;

/** Every type of event by which a paid grant can gain or lose credits. What is carried over is a plan's, which has no price. */
type Moving = Extract<LedgerEvent, { type: 'topup' } | { data: { draws: unknown } | { returns: unknown } }>['type'];

const MOVEMENTS: { readonly [Type in Moving]: (event: EventOf<Type>) => Movement } = {
  topup: ({ id, data: { delta: amount, paid } }) => ({
    flow: 'paid',
    given: [{ grant: { id, amount, paid }, amount }],
  }),
  consume: ({ data }) => ({ flow: 'earned', taken: data.draws }),
  refund: ({ data }) => ({ flow: 'earned', given: data.returns }),
  adjustment: ({ data }) => ({ flow: data.entry_id === undefined ? 'adjusted' : 'earned', taken: data.draws }),
  expiry: ({ data }) => ({ flow: 'expired', taken: data.draws }),
  debt_repaid: ({ data }) => ({ flow: 'earned', taken: data.draws }),
  draws_undone: ({ data: { grant_id, returns } }) => ({
    flow: 'earned',
    taken: [{ grant_id, amount: sum(returns) }],
    given: returns,
  }),
};

/** The revenue report's monthly rows, from events that have passed the rules. It shares no arithmetic with the report. */
export class MonthlyRevenue {
  /** By month, as 2026-01, and then by currency. */
  private readonly months = new Map<string, Map<string, Flows>>();
  /** The paid grants that have credits left, by account and id. */
  private readonly grants = new Map<string, { grant: PricedGrant; remaining: Credits }>();
  private lastMonth = '';

  add(event: LedgerEvent): void {
    const month = (event.data.due_at ?? event.recorded_at).slice(0, 7);
    if (month > this.lastMonth) this.lastMonth = month;
    const movementOf = MOVEMENTS[event.type as Moving] as ((event: LedgerEvent) => Movement) | undefined;
    if (!movementOf) return;

    const { flow, taken = [], given = [] } = movementOf(event);
    const move = (id: string, credits: Credits, terms?: PricedGrant): void => {
      const key = `${event.account_id} ${id}`;
      const { grant, remaining } = this.grants.get(key) ?? { grant: terms, remaining: 0 };
      if (!grant?.paid) return;
      if (remaining + credits === 0) this.grants.delete(key);
      else this.grants.set(key, { grant, remaining: remaining + credits });

      const price = BigInt(grant.paid.amount);
      const worthOf = (left: Credits): bigint => (price * BigInt(left)) / BigInt(grant.amount);
      const gain = worthOf(remaining + credits) - worthOf(remaining);
      this.flowsOf(month, grant.paid.currency)[flow] += flow === 'paid' ? gain : -gain;
    };
    for (const { grant_id, amount } of taken) move(grant_id, -amount);
    for (const { grant, amount } of given) move(grant.id, amount, grant);

    // Money that goes back is not earned, whether its credits were still there or had been spent.
    const back = event.type === 'adjustment' ? event.data.paid_back : undefined;
    if (!back) return;
    const flows = this.flowsOf(month, back.currency);
    flows.reversed += BigInt(back.amount);
    flows.earned -= BigInt(back.amount);
  }

  /** A row wherever a figure is not 0, up to the month of the latest event. */
  asCsv(): string {
    const rows: object[] = [];
    const closings = new Map<string, bigint>();
    const [first] = [...this.months.keys()].sort();
    for (let month = first; month; month = month === this.lastMonth ? undefined : monthAfter(month)) {
      const moved = this.months.get(month);
      for (const currency of [...new Set([...closings.keys(), ...(moved?.keys() ?? [])])].sort()) {
        const [opening, flows] = [closings.get(currency) ?? 0n, moved?.get(currency) ?? noFlows()];
        const closing = opening + flows.paid - flows.earned - flows.expired - flows.reversed - flows.adjusted;
        closings.set(currency, closing);
        if (opening === 0n && FLOWS.every((flow) => flows[flow] === 0n)) continue;
        rows.push({ key: `${month}-01`, currency, opening, ...flows, closing });
      }
    }
    return stringify(rows, { header: true, columns: COLUMNS });
  }

  private flowsOf(month: string, currency: string): Flows {
    const currencies = this.months.get(month) ?? new Map<string, Flows>();
    const flows = currencies.get(currency) ?? noFlows();
    this.months.set(month, currencies.set(currency, flows));
    return flows;
  }
}

function noFlows(): Flows {
  return { paid: 0n, earned: 0n, expired: 0n, reversed: 0n, adjusted: 0n };
}

function monthAfter(month: string): string {
  const date = new Date(`${month}-01T00:00:00Z`);
  date.setUTCMonth(date.getUTCMonth() + 1);
  return date.toISOString().slice(0, 7);
}
