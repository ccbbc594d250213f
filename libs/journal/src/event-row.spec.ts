import { postingsFor } from '@app/domain';
import { eventOf, rowOf } from './event-row';
import { chain } from './hash';

const NOW = '2026-05-02T08:54:55.020Z';
const envelope = { account_id: 'a', version: 2, id: 'b', recorded_at: NOW };

/** As PostgreSQL gives a row back: null for what was absent. */
function stored(event: any): any {
  return JSON.parse(JSON.stringify(rowOf(event), (_, value) => (value === undefined ? null : value)));
}

function consumption(delta: number): any {
  const movement = {
    sequence: 1,
    delta,
    balance_after: 0,
    occurred_at: NOW,
    postings: postingsFor('a', 'consumed', delta),
  };
  const data = { ...movement, draws: [], schema: 1, actor: 'key', idempotency_key: 'k', idempotency_space: 'backend' };
  return chain({ ...envelope, type: 'consume', data }, 'ab'.repeat(32));
}

describe("an event's row", () => {
  it.each([
    ['an entry', consumption(-5)],
    ['a free call, whose figures are all 0', consumption(0)],
    [
      'an event that time brought about',
      chain(
        { ...envelope, type: 'period_ended', data: { carried: [], schema: 1, actor: 'system', due_at: NOW } },
        null,
      ),
    ],
  ])('gives back %s as it was hashed', (_, event) => {
    expect(eventOf(stored(event))).toStrictEqual(event);
  });

  it('holds each fact once', () => {
    expect(rowOf(consumption(-5))).toMatchObject({
      delta: -5,
      debit: 'wallet',
      credit: 'consumed',
      idempotency_key: 'k',
    });
    expect(rowOf(consumption(-5)).details).toStrictEqual({ draws: [], schema: 1, actor: 'key' });
  });
});
