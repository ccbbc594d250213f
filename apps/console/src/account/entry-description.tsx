import type { ReactNode } from 'react';
import { AccountLink } from '../accounts/account-link';
import type { Entry, Explanation } from '../api/api';
import { dayLabel } from '../format/days';
import { counted, grouped } from '../format/figures';
import { moneyLabel } from '../format/money';
import { namesLabel } from '../format/terms';
import { Badge, Muted, Text } from '../ui/values';

// A type, a category or a cause that the API gains does not compile until it has its words here.

const TOP_UPS: Record<NonNullable<Entry['category']>, string> = {
  purchased: 'Credits bought',
  promotional: 'Promotional credits given',
  plan: 'Credits from the plan',
  replenish: 'Topped up automatically',
  subscription: 'Credits from the subscription',
  daily: 'Daily credits refilled',
  weekly: 'Weekly credits refilled',
};

/** `credits` is such as "promotional credits". */
const EXPIRIES: Record<NonNullable<Explanation['cause']>, (credits: string) => string> = {
  grant_ended: (credits) => `Unused ${credits} reached their expiry date`,
  period_ended: (credits) => `Unused ${credits} did not roll over when the period ended`,
  week_ended: () => 'Unused weekly credits were more than the plan now gives a week',
  day_ended: () => 'Unused daily credits were more than the plan now gives a day',
  returned_late: (credits) => `Refunded or released ${credits} had already passed their expiry`,
  account_closed: () => 'The account was closed, so its credits expired',
  requested: (credits) => `Unused ${credits} were expired on request`,
};

const HAPPENED: Record<Entry['type'], (entry: Entry, explanation: Explanation) => ReactNode> = {
  topup: ({ category = 'purchased', paid, starts_at, expires_at, only_for }) => (
    <>
      {TOP_UPS[category]}
      {paid && ` for ${moneyLabel(paid)}`}
      {starts_at && `, usable from ${dayLabel(starts_at)}`}
      {expires_at && `, to expire on ${dayLabel(expires_at)}`}
      {only_for && (
        <>
          , only for <Text of={namesLabel(only_for)} />
        </>
      )}
    </>
  ),
  consume: ({ member_id, settled, estimated, actor }) => (
    <>
      Used
      {member_id && (
        <>
          {' '}
          by <AccountLink id={member_id} />
        </>
      )}
      {estimated && actor === 'system' && ' for work that never reported its end, and charged as far as it had got'}
      {settled && ', and paid for elsewhere'}
    </>
  ),
  refund: (_, { undoes }) => (undoes ? `Refund of ${named('charge', undoes)}` : 'Credits given back'),
  adjustment: ({ delta }, { undoes }) =>
    undoes ? `Reversal of ${named('top-up', undoes)}` : `Credits ${delta > 0 ? 'added' : 'removed'} as a correction`,
  expiry: (_, { cause, category }) => cause && EXPIRIES[cause](category ? `${category} credits` : 'credits'),
};

function named(noun: string, { sequence, delta, occurred_at }: NonNullable<Explanation['undoes']>): string {
  return `the ${noun} of ${counted(Math.abs(delta), 'credit')} on ${dayLabel(occurred_at)} (entry ${grouped(sequence)})`;
}

function undoneLabel({ type, delta }: Entry, undone: number): string {
  return `${undone === Math.abs(delta) ? 'Fully' : grouped(undone)} ${type === 'topup' ? 'reversed' : 'refunded'}`;
}

/** What happened, in words that can be repeated to the customer, and then the caller's own. It takes an explained entry. */
export function EntryDescription({ entry }: { entry: Entry }): ReactNode {
  const {
    explanation = {},
    name,
    reason,
    description,
    agent_name,
    agent_id,
    model,
    price,
    overdraw,
    estimated,
  } = entry;
  const own = [name, reason ?? description, agent_name ?? agent_id, model ?? price].filter(Boolean).join(' · ');
  return (
    <>
      {HAPPENED[entry.type](entry, explanation)}
      {own && (
        <Muted>
          {' · '}
          <Text of={own} />
        </Muted>
      )}{' '}
      {estimated && <Badge tone="warn">Estimated</Badge>} {overdraw && <Badge>Overdraw</Badge>}{' '}
      {explanation.undone ? <Badge tone="warn">{undoneLabel(entry, explanation.undone)}</Badge> : null}
    </>
  );
}
