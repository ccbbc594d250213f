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

export function Expiry({ at }: { at: string | null }): ReactNode {
  return at ? <Time of={at} /> : <Muted>Never</Muted>;
}

export function ChangeExpiry({ subject, grant }: { subject: Subject; grant: Grant }): ReactNode {
  const { api, today } = useSession();

  function prepare(form: Form): Intent {
    const expires_at = form.optionalExpiry('expires_at', today) ?? null;
    const sooner = expires_at !== null && (grant.expires_at === null || expires_at < grant.expires_at);
    return {
      review: {
        facts: [
          ['Grant', `${counted(grant.remaining, `${grant.category} credit`)} left`],
          ['Current expiry', <Expiry at={grant.expires_at} />],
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
  );
}
