import type { ReactNode } from 'react';
import { Action, type Intent } from '../actions/action';
import { Input } from '../actions/fields';
import type { Form } from '../actions/form';
import type { Grant } from '../api/api';
import { dayOf } from '../format/days';
import { counted } from '../format/figures';
import { useSession } from '../session/session';
import { Muted, Time } from '../ui/values';
import type { Subject } from './money-actions';

/** The grants that a plan gives, and when they end. The ledger lets no one move that. */
const FIXED_ENDS: Partial<Record<Grant['category'], string>> = {
  plan: 'With its period',
  weekly: 'With its week',
  daily: 'With its day',
};

export function Expiry({ of: { expires_at, category } }: { of: Grant }): ReactNode {
  return expires_at ? <Time of={expires_at} /> : <Muted>{FIXED_ENDS[category] ?? 'Never'}</Muted>;
}

/** Nothing for a grant whose end cannot be moved. */
export function ChangeExpiry({ subject, grant }: { subject: Subject; grant: Grant }): ReactNode {
  const { api, clock, today } = useSession();
  if (grant.category in FIXED_ENDS || (grant.expires_at !== null && grant.expires_at <= clock.now)) return null;
  const earliest = grant.scheduled && grant.starts_at ? dayOf(grant.starts_at) : today;

  function prepare(form: Form): Intent {
    const expires_at = form.optionalExpiry('expires_at', earliest) ?? null;
    const sooner = expires_at !== null && (grant.expires_at === null || expires_at < grant.expires_at);
    return {
      review: {
        facts: [
          ['Grant', `${counted(grant.remaining, `${grant.category} credit`)} left`],
          ['Current expiry', <Expiry of={grant} />],
          ['New expiry', <strong>{expires_at ? <Time of={expires_at} /> : 'Never'}</strong>],
        ],
        note: sooner ? 'This shortens the life of these credits.' : undefined,
        confirm: 'Change expiry',
      },
      send: () =>
        api.send.changeGrant(subject.id, grant.id, expires_at).then(() => ({ message: 'The expiry is changed.' })),
    };
  }

  return (
    <div className="tools">
      <Action label="Change expiry" title="Change a grant's expiry" subject={subject.name} prepare={prepare}>
        <Input
          name="expires_at"
          label="Expires"
          optional
          type="date"
          defaultValue={grant.expires_at ? dayOf(grant.expires_at) : ''}
          hint="At the end of that day, UTC. Leave it empty for never."
        />
      </Action>
    </div>
  );
}
