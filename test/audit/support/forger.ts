import { randomUUID } from 'node:crypto';
import { Fault } from '@app/audit';
import { postingsFor } from '@app/domain';
import { ADMIN } from './history';
import { mended, rehashed, verifyLines } from './journal';

const OTHER_SIDE = { consume: 'consumed', refund: 'refunded', adjustment: 'adjustments', expiry: 'expired' } as any;

/** A forged journal, and the position of the event at which it first breaks a rule. */
export type Forgery = { events: any[]; position: number };

/** The ways to forge an honest journal. Every hash, posting and balance is mended afterwards. */
export function forgerOf(honest: any[]) {
  /** The `nth` event of a type in an account, counted from 0, or from the end if below 0. */
  function eventOf(account: string, type: string, nth = 0, events = honest): any {
    return events.filter((event) => event.account_id === account && event.type === type).at(nth);
  }

  function added(account_id: string, type: string, fields: any, events = honest): Forgery {
    const { recorded_at } = events.at(-1);
    const data = { schema: 1, actor: ADMIN, ...fields };
    if ('delta' in data) {
      const isReversal = type === 'adjustment' && data.entry_id;
      const other = isReversal ? 'reversed' : (OTHER_SIDE[type] ?? `issued:${data.category}`);
      Object.assign(data, { occurred_at: recorded_at, postings: postingsFor(account_id, other, data.delta) });
    }
    const event = { account_id, id: randomUUID(), type, recorded_at, data };
    return { events: rehashed(mended([...events, event])), position: events.length + 1 };
  }

  function altered({ position, data }: any, fields: object, events = honest): Forgery {
    const event = { ...events[position - 1], data: JSON.parse(JSON.stringify({ ...data, ...fields })) };
    return { events: rehashed(mended(events.with(position - 1, event))), position };
  }

  function removed({ position }: any): Forgery {
    return { events: rehashed(mended(honest.toSpliced(position - 1, 1))), position };
  }

  /** The account's terms were other than they say from its opening on, so `victim` could not have been written. */
  function underTerms(victim: any, terms: object): Forgery {
    const opening = eventOf(victim.account_id, 'account_opened');
    return { ...altered(opening, { terms: { ...opening.data.terms, ...terms } }), position: victim.position };
  }

  return { eventOf, added, altered, removed, underTerms };
}

export async function expectFault({ events, position }: Forgery, reason: RegExp, changes?: any[]) {
  const result = verifyLines(events, changes);
  await expect(result).rejects.toThrow(Fault);
  await expect(result).rejects.toMatchObject({ place: { position }, reason: expect.stringMatching(reason) });
}
