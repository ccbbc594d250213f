// Forgeries of the frozen export of schema 3. `writeSubscriptions` tells its story.
import { EVE, FINN, LAB } from './support/every-event';
import { expectFault, forgerOf, type Forgery } from './support/forger';
import { frozenChanges, frozenEvents, rechained, verifyLines } from './support/journal';

const [EVENTS, CHANGES] = [frozenEvents(3), frozenChanges(3)];
const BOUND = CHANGES.find(({ type }) => type === 'key_created').data.id;
const { eventOf, added, altered, removed, underTerms } = forgerOf(EVENTS);

const topups = (account: string, count: number) =>
  Array.from({ length: count }, (_, n) => eventOf(account, 'topup', n));
const [WEEKLY, DAILY, BOUGHT, REFILL] = topups(EVE, 4);
const [APRIL, MAY] = topups(LAB, 2);
const [CALL, LAPSE, LATE] = [0, 1, 2].map((n) => eventOf(LAB, 'consume', n));
const [HOLD, CHANGE, REVERSAL] = [
  eventOf(LAB, 'hold_placed'),
  eventOf(LAB, 'hold_changed'),
  eventOf(FINN, 'adjustment'),
];

const from = ({ id }: any, amount: number) => [{ grant_id: id, amount }];
const upTo = ({ position }: any) => EVENTS.slice(0, position);
const after = (event: any, type: string, fields: object) => added(event.account_id, type, fields, upTo(event));
const changedTo = (hold: object) => altered(CHANGE, { hold: { ...CHANGE.data.hold, ...hold } });
const daily = { schema: 3, category: 'daily', priority: 10, only_for: ['mini*'], delta: 50 };
const moved = ({ id, version, recorded_at, data }: any, expires_at: string) => {
  const { category, delta: amount, priority, paid = null, name, starts_at, only_for } = data;
  const grant = { id, version, category, amount, priority, paid, name, starts_at, only_for, created_at: recorded_at };
  return { schema: 3, grant: { ...grant, expires_at } };
};

const FORGERIES: Record<string, [Forgery, RegExp]> = {
  'a spend from a grant that has not started': [altered(CALL, { draws: from(MAY, 96) }), /does not start until/],
  'a hold on a grant that has not started': [altered(HOLD, { pins: from(MAY, 9) }), /does not start until/],
  'a spend that only scheduled credits would cover': [
    after(MAY, 'consume', { delta: -201, draws: from(APRIL, 200), debt_ahead: 0 }),
    /needs 201 credits, with 200 available/,
  ],
  'a start before its time': [after(MAY, 'grant_started', { schema: 3, grant_id: MAY.id }), /only the ledger writes/],
  'a start that is left out': [removed(eventOf(LAB, 'grant_started')), /the start of the grant/],
  'a start at its end': [altered(MAY, { starts_at: MAY.data.expires_at }), /starts_at is not before/],
  'an end that is moved to its start': [after(MAY, 'grant_changed', moved(MAY, MAY.data.starts_at)), /to its start/],

  'a spend from a grant that does not allow it': [
    altered(eventOf(EVE, 'consume'), { draws: from(DAILY, 5) }),
    /is only for \["mini\*"\]/,
  ],
  'a spend that passes over the grant that allows it': [
    altered(eventOf(EVE, 'consume'), { model: 'mini' }),
    /its draws/,
  ],
  'an adjustment of restricted credits': [
    after(BOUGHT, 'adjustment', { delta: -41, reason: 'fix', draws: from(BOUGHT, 40) }),
    /needs 41 credits, with 40 available/,
  ],
  'a fraction that no credit allows': [
    after(DAILY, 'consume', { schema: 2, delta: 0, cost: '0.5', model: 'maxi', draws: [] }),
    /needs 1 credits, with 0 available/,
  ],
  'a capture that is judged by a name of its own choice': [
    altered(eventOf(EVE, 'consume', 1), { allowed_as: 'mini-2' }),
    /allowed_as is "mini-2", but should be "mini-1"/,
  ],

  'a daily top-up that was not due': [after(BOUGHT, 'topup', { ...daily, actor: 'system' }), /none was due/],
  'a daily top-up by a caller': [after(BOUGHT, 'topup', daily), /none was due/],
  'a whole day where a part was lacking': [altered(REFILL, { delta: 50 }), /delta is 50, but should be 20/],
  'a daily top-up without its restriction': [altered(REFILL, { only_for: undefined }), /its only_for is absent/],
  'a weekly top-up that is left out': [removed(WEEKLY), /category is "daily", but should be "weekly"/],
  "a day's end that is left out": [removed(eventOf(EVE, 'day_ended')), /the end of the day/],
  "a day's end that carries more than the size": [
    altered(eventOf(EVE, 'day_ended', 1), { carried: from(REFILL, 20) }),
    /takes from the grant/,
  ],
  "an idle day's end": [
    after(eventOf(EVE, 'plan_read', 1), 'day_ended', {
      schema: 3,
      actor: 'system',
      carried: [],
      due_at: '2026-04-06T00:00:00.000Z',
    }),
    /nothing fell due/,
  ],
  'a size that the plan does not give': [altered(eventOf(EVE, 'plan_read'), { daily_credits: 500 }), /should be 50/],
  'a plan that is not read': [removed(eventOf(EVE, 'plan_read')), /the reading of the plan/],
  'daily credits that outlast their plan': [
    altered(eventOf(EVE, 'plan_read', 1), { daily_credits: 50 }),
    /should be 0/,
  ],
  'the reversal of a daily top-up': [
    after(BOUGHT, 'adjustment', { schema: 2, entry_id: DAILY.id, reason: 'fix', delta: -50, draws: from(DAILY, 50) }),
    /reverses a daily top-up/,
  ],
  'an end for a daily grant': [
    after(BOUGHT, 'grant_changed', moved(DAILY, '2027-01-01T00:00:00.000Z')),
    /a daily grant's end/,
  ],

  'a reversal of bought credits for those that rolled over': [
    altered(REVERSAL, { draws: from(eventOf(FINN, 'topup', 1), 100) }),
    /its draws/,
  ],

  'a lapse that charges less than its so_far': [
    altered(LAPSE, { delta: -9, cost: '9', draws: from(APRIL, 9) }),
    /cost is "9", but its hold has "18"/,
  ],
  'a lapse that charges the whole hold': [altered(LAPSE, { delta: -30, draws: from(APRIL, 30) }), /it charges 30/],
  'a lapse that is not marked as an estimate': [altered(LAPSE, { estimated: undefined }), /its estimated is absent/],
  'a lapse under other labels': [altered(LAPSE, { labels: { team: 'ads' } }), /its labels/],
  'a lapse that charges nothing': [removed(LAPSE), /the capture of the hold/],
  'a so_far above its hold': [altered(HOLD, { so_far: { amount: 10 } }), /so_far is more than its amount/],
  'a so_far that its price does not give': [
    changedTo({ so_far: { ...CHANGE.data.hold.so_far, cost: '1' } }),
    /cost of 1 is not what version 1/,
  ],
  'a hold that falls': [changedTo({ amount: 8 }), /it lowers a hold of 9/],
  'a hold that rises past the funds': [changedTo({ amount: 105 }), /needs 96 credits, with 95 available/],
  'a hold that is kept past 30 days': [changedTo({ expires_at: '2026-05-04T09:00:00.001Z' }), /within the 30 days/],
  "a capture that drops its hold's model": [
    altered(eventOf(EVE, 'consume', 1), { model: undefined }),
    /lacks the model of its hold/,
  ],

  'a cost without its markup': [altered(CALL, { cost: '85.6' }), /cost of 85.6 is not what version 1/],
  'a cost without its discount': [altered(CALL, { cost: '120.375' }), /cost of 120.375 is not what version 1/],
  'a discount that the account does not have': [underTerms(CALL, { discount_percent: '10' }), /should be "10"/],
  'a wrong base_cost': [altered(CALL, { base_cost: '100' }), /its base_cost/],
  'a wrong tier': [altered(CALL, { tier: undefined }), /tier is absent, but should be 1000/],
  'cache writes past the input': [altered(CALL, { cache_write_tokens: 2001 }), /more cached tokens/],
  'a version that a bound key named': [altered(LATE, { actor: BOUND }), /may not name a price's version/],
  "a bound key's change to another's hold": [
    { ...altered(HOLD, { actor: APRIL.data.actor }), position: CHANGE.position },
    /only the holds that it opened/,
  ],

  'a missing grant.used': [removed(eventOf(LAB, 'grant_used')), /the alert grant_used/],
  'a missing member.used': [removed(eventOf(LAB, 'member_used')), /the alert member_used/],
  'a missing grant.expiring': [removed(eventOf(LAB, 'grant_expiring')), /the warning of a grant's end/],
  'an alert for a lower percent': [altered(eventOf(LAB, 'grant_used', 1), { percent: 25 }), /should be 50/],
  'an invented alert': [after(LATE, 'grant_used', { ...eventOf(LAB, 'grant_used').data }), /only the ledger writes/],

  'a schema too low': [altered(APRIL, { schema: 2 }), /schema is 2, but should be 3/],
  'a schema too high': [altered(BOUGHT, { schema: 3 }), /schema is 3, but should be 1/],
  'an empty only_for': [altered(APRIL, { only_for: [] }), /only_for is malformed/],
  'a label with a capital': [altered(CALL, { labels: { Team: 'ads' } }), /labels is malformed/],
  'a so_far that is no number': [altered(HOLD, { so_far: { cost: 'much' } }), /so_far is malformed/],
};

it.each(Object.entries(FORGERIES))('finds %s', (_, [forgery, reason]) => expectFault(forgery, reason, CHANGES));

it('passes wherever it was cut, also between the events of one command', async () => {
  for (const event of EVENTS) await expect(verifyLines(upTo(event), CHANGES)).resolves.toBeDefined();
});

describe("a reversal of a plan's top-up that did not follow its rollover", () => {
  const plain = { schema: 2, rolled_over: undefined, draws: from(eventOf(FINN, 'topup', 1), 100) };

  it('passes as the second release wrote it', async () => {
    await expect(verifyLines(altered(REVERSAL, plain).events, CHANGES)).resolves.toBeDefined();
  });

  it('is a fault once the account has an event that that release could not write', async () => {
    const named = altered(eventOf(FINN, 'topup', 1), { schema: 3, name: 'pack' }).events;
    await expectFault(altered(REVERSAL, plain, named), /its draws/, CHANGES);
  });
});

it('finds a markup that the change log does not bear out', async () => {
  const changes = CHANGES.map((one) =>
    one.data.markup_percent ? { ...one, data: { ...one.data, markup_percent: '13' } } : one,
  );
  await expectFault({ events: EVENTS, position: CALL.position }, /cost of 96.3 is not/, rechained(changes));
});

it('accepts a version that was replaced only if it was named', async () => {
  // With a change after the one that replaced it, no jump of a sandbox's clock explains the old version.
  const plan = CHANGES[0];
  const changes = rechained([
    ...CHANGES,
    { ...plan, recorded_at: '2026-04-05T09:00:00.000Z', data: { ...plan.data, code: 'new' } },
  ]);
  await expect(verifyLines(EVENTS, changes)).resolves.toMatchObject({ clockJump: undefined });
  await expectFault(altered(LATE, { version_fixed: undefined }), /had been replaced/, changes);
});
