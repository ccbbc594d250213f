// Each story is one subscription in the year `y`, which is no leap year. Dates are written as MM-DD.
import { type Event, event, newId } from './stripe';
import { line, remaining, type Subscription, unused } from './stripe-billing';

/** Credits, their worth in cents, when they start if that is still to come, and when they end. */
export type Held = [credits: number, worth: number, start: string | null, end: string];

export interface Scene {
  on: string;
  /** Spent before the events come. */
  spend?: number;
  events?: Event[];
  /** The grants that have credits afterwards, by their ends. Those with the same dates count as one. */
  grants: Held[];
  debt?: number;
}

export interface Story {
  name: string;
  tell(subscription: Subscription, d: (date: string) => string): Scene[];
  /** At the end, in cents. `kept` is what was paid, less what was reversed. */
  revenue: { kept: number; earned?: number; expired?: number };
}

export const STORIES: Story[] = [
  {
    name: 'a month is paid, and renewed, and then the renewal fails',
    tell({ invoice }, d) {
      const april = invoice([line('basic', 6000, d('04-01'), d('05-01'), { quantity: 2, discount: 600, tax: 540 })]);
      const may = invoice([line('basic', 3600, d('05-01'), d('06-01'), { taxInside: 600 })]);
      const june = invoice([line('basic', 3000, d('06-01'), d('07-01'))]);
      const ended = event('customer.subscription.deleted', { id: newId('sub'), object: 'subscription' });
      return [
        { on: '04-01', events: [april.paid, april.succeeded], grants: [[6000, 5400, null, '05-02']] },
        {
          on: '05-01',
          spend: 2000,
          events: [may.failed, may.paid],
          grants: [
            [4000, 3600, null, '05-02'],
            [3000, 3000, null, '06-02'],
          ],
        },
        { on: '06-01', events: [june.failed, ended], grants: [[3000, 3000, null, '06-02']] },
        { on: '06-02', grants: [] },
      ];
    },
    revenue: { kept: 8400, earned: 1800, expired: 6600 },
  },
  {
    name: "a quarter that is billed on the month's last day is given month by month",
    tell: ({ invoice }, d) => [
      {
        on: '02-28',
        events: [invoice([line('basic', 10_000, d('02-28'), d('05-31'))]).paid],
        grants: [
          [3000, 3333, null, '03-31'],
          [3000, 3333, '03-31', '04-30'],
          [3000, 3334, '04-30', '06-01'],
        ],
      },
    ],
    revenue: { kept: 10_000 },
  },
  {
    name: 'an invoice is heard of after its period',
    tell({ invoice }, d) {
      const { paid } = invoice([line('basic', 3000, d('04-01'), d('05-01'))]);
      return [
        { on: '05-11', events: [paid], grants: [[3000, 3000, null, '06-11']] },
        { on: '06-16', events: [paid], grants: [] },
      ];
    },
    revenue: { kept: 3000, expired: 3000 },
  },
  {
    name: 'a month whose credits are spent is upgraded',
    tell({ invoice }, d) {
      const april = invoice([line('basic', 3000, d('04-01'), d('05-01'))]);
      const upgrade = invoice([unused(april, 1500, d('04-16')), remaining('pro', 3000, d('04-16'), d('05-01'))]);
      return [
        { on: '04-01', events: [april.paid], grants: [[3000, 3000, null, '05-02']] },
        { on: '04-16', spend: 3000, events: [upgrade.paid], grants: [[3000, 2000, null, '05-02']] },
      ];
    },
    revenue: { kept: 4500, earned: 2500 },
  },
  {
    name: 'seats are added and then taken away, and the first change is partly refunded',
    tell({ invoice }, d) {
      const april = invoice([line('basic', 3000, d('04-01'), d('05-01'), { tax: 300 })]);
      const more = invoice([
        unused(april, 2000, d('04-11'), { tax: -200 }),
        remaining('basic', 6000, d('04-11'), d('05-01'), { quantity: 3, tax: 600 }),
      ]);
      const fewer = invoice([
        unused(more, 3000, d('04-21'), { tax: -300 }),
        remaining('basic', 2000, d('04-21'), d('05-01'), { quantity: 2, tax: 200 }),
      ]);
      const events = [april.paid, more.paid, fewer.paid, more.refund(1100).created];
      return [{ on: '04-21', events, grants: [[5000, 5000, null, '05-02']] }];
    },
    revenue: { kept: 5000 },
  },
  {
    name: 'a week is upgraded',
    tell({ invoice }, d) {
      const week = invoice([line('basic', 700, d('04-14'), d('04-21'))]);
      const upgrade = invoice([unused(week, 500, d('04-16')), remaining('pro', 1500, d('04-16'), d('04-21'))]);
      // Two sevenths of 3,000, and five of 9,000.
      return [{ on: '04-16', events: [week.paid, upgrade.paid], grants: [[857 + 6429, 1699, null, '04-22']] }];
    },
    revenue: { kept: 1699 },
  },
  {
    name: 'a quarter is upgraded in its second month',
    tell({ invoice }, d) {
      const quarter = invoice([line('basic', 9000, d('03-01'), d('06-01'))]);
      const upgrade = invoice([unused(quarter, 4500, d('04-16')), remaining('pro', 9000, d('04-16'), d('06-01'))]);
      const may: Held = [3000, 3000, '05-01', '06-02'];
      return [
        {
          on: '03-01',
          events: [quarter.paid],
          grants: [[3000, 3000, null, '04-01'], [3000, 3000, '04-01', '05-01'], may],
        },
        {
          on: '04-16',
          events: [upgrade.paid],
          grants: [
            [1500 + 4500, 1500 + 3000, null, '05-01'],
            [9000, 6000, '05-01', '06-02'],
          ],
        },
      ];
    },
    revenue: { kept: 13_500, expired: 3000 },
  },
  {
    name: 'an upgrade and a downgrade are billed with the renewals',
    tell({ invoice }, d) {
      const april = invoice([line('basic', 3000, d('04-01'), d('05-01'))]);
      const may = invoice([
        unused(april, 1500, d('04-16')),
        remaining('pro', 4500, d('04-16'), d('05-01')),
        line('pro', 9000, d('05-01'), d('06-01')),
      ]);
      const june = invoice([
        unused(may, 2250, d('05-24T06')),
        remaining('basic', 750, d('05-24T06'), d('06-01')),
        line('basic', 3000, d('06-01'), d('07-01')),
      ]);
      return [
        { on: '04-01', events: [april.paid], grants: [[3000, 3000, null, '05-02']] },
        { on: '05-01', spend: 3000, events: [may.paid], grants: [[12_000, 12_000, null, '06-02']] },
        { on: '06-01', spend: 12_000, events: [june.paid], grants: [[1500, 1500, null, '07-02']] },
      ];
    },
    revenue: { kept: 16_500, earned: 15_000 },
  },
  {
    name: 'a downgrade that is billed late takes more than the next month gives',
    tell({ invoice }, d) {
      const april = invoice([line('pro', 9000, d('04-01'), d('05-01'))]);
      const may = invoice([
        unused(april, 6000, d('04-11')),
        remaining('basic', 2000, d('04-11'), d('05-01')),
        line('basic', 3000, d('05-01'), d('06-01')),
      ]);
      const cancelled = invoice([unused(may, 1000, d('05-21'))]);
      return [
        { on: '04-01', events: [april.paid], grants: [[9000, 9000, null, '05-02']] },
        { on: '05-01', spend: 9000, events: [may.paid, cancelled.paid], grants: [], debt: 1000 },
      ];
    },
    revenue: { kept: 8000, earned: 8000 },
  },
  {
    name: 'a trial changes its price to and fro, and is then paid for',
    tell({ invoice }, d) {
      const trialOf = (price: string) => invoice([line(price, 0, d('03-01'), d('04-11'))]);
      const trial = trialOf('pro');
      const change = invoice([unused(trial, 0, d('03-01')), line('basic', 0, d('03-01'), d('04-11'))]);
      const free = invoice([line('pro', 9000, d('04-11'), d('05-11'), { discount: 9000 })]);
      return [
        { on: '02-28', events: [trial.paid], grants: [[500, 0, null, '04-12']] },
        {
          on: '03-01',
          events: [change.paid, trialOf('pro').paid, trialOf('basic').paid],
          grants: [[3000, 0, null, '04-12']],
        },
        { on: '04-11', spend: 3000, events: [free.paid], grants: [[9000, 0, null, '05-12']] },
      ];
    },
    revenue: { kept: 0 },
  },
  {
    name: 'a quarter has a refund, a refund that fails and a dispute that is won',
    tell({ invoice }, d) {
      const { paid, refund, dispute } = invoice([line('basic', 9000, d('04-01'), d('07-01'), { tax: 900 })]);
      const [kept, failed, won] = [refund(4950), refund(1100), dispute(3300)];
      return [
        {
          on: '04-01',
          events: [paid, failed.created, won.created, kept.created, failed.failed, won.won, kept.succeeded],
          grants: [
            [3000, 3000, null, '05-01'],
            [1500, 1500, '05-01', '06-01'],
          ],
        },
      ];
    },
    revenue: { kept: 4500 },
  },
  {
    name: 'a dispute is won after its first month has ended',
    tell({ invoice }, d) {
      const { paid, dispute } = invoice([line('basic', 6000, d('04-01'), d('06-01'))]);
      const { created, withdrawn, won, reinstated } = dispute(6000);
      const may: Held = [3000, 3000, '05-01', '06-02'];
      return [
        { on: '04-01', events: [paid], grants: [[3000, 3000, null, '05-01'], may] },
        { on: '04-16', spend: 1000, events: [created, withdrawn], grants: [], debt: 1000 },
        {
          on: '05-11',
          events: [won, reinstated, created],
          grants: [
            [2000, 2000, null, '06-02'],
            [3000, 3000, null, '06-11'],
          ],
        },
      ];
    },
    revenue: { kept: 6000, earned: 1000 },
  },
  {
    name: 'a month is upgraded while all of it is disputed',
    tell({ invoice }, d) {
      const april = invoice([line('basic', 3000, d('04-01'), d('05-01'))]);
      const upgrade = invoice([unused(april, 1500, d('04-16')), remaining('pro', 4500, d('04-16'), d('05-01'))]);
      const { created, won } = april.dispute(3000);
      return [
        { on: '04-16', events: [april.paid, created, upgrade.paid], grants: [[4500, 4500, null, '05-02']] },
        { on: '04-21', events: [won], grants: [[6000, 6000, null, '05-02']] },
      ];
    },
    revenue: { kept: 6000 },
  },
  {
    name: 'a refund comes after the credits that were left have expired',
    tell({ invoice }, d) {
      const { paid, refund } = invoice([line('basic', 3000, d('04-01'), d('05-01'))]);
      return [
        { on: '04-01', events: [paid], grants: [[3000, 3000, null, '05-02']] },
        { on: '04-11', spend: 400, grants: [[2600, 2600, null, '05-02']] },
        { on: '05-11', events: [refund(1500).created, refund(1500).created], grants: [], debt: 400 },
      ];
    },
    revenue: { kept: 2600, expired: 2600 },
  },
];
