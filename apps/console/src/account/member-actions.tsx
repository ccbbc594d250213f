import type { ReactNode } from 'react';
import { AccountLink } from '../accounts/account-link';
import { Action, type Intent } from '../actions/action';
import { Checkbox, Input, Select } from '../actions/fields';
import type { Form } from '../actions/form';
import type { Member } from '../api/api';
import { grouped } from '../format/figures';
import { useSession } from '../session/session';
import { Facts } from '../ui/values';
import type { Subject } from './money-actions';

export const EFFECTIVE = { now: 'Now', next_period: 'From the next period' };

export function limitLabel(limit: number | null): string {
  return limit === null ? 'No cap' : grouped(limit);
}

function replaces(member: Member | undefined): string | undefined {
  if (!member) return 'If this user is a member already, this replaces their allowance.';
  return member.pending ? 'This replaces the change that was waiting for the next period.' : undefined;
}

/** Changes the allocation of `member`, or without one, of whoever is named in the form. */
export function Allocate({
  organization,
  member,
  label,
}: {
  organization: Subject;
  member?: Member;
  label: string;
}): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const user = member?.member_id ?? form.text('user');
    const body = {
      monthly_limit: form.optionalWhole('monthly_limit', 0) ?? null,
      daily_limit: form.optionalWhole('daily_limit', 0) ?? null,
      rollover_enabled: form.checked('rollover_enabled'),
      effective: member ? form.oneOf('effective', EFFECTIVE) : 'now',
    };
    return {
      review: {
        facts: [
          ['Organization', organization.name],
          ['Member', member ? <AccountLink id={user} /> : user],
          ['Current limit', member && limitLabel(member.monthly_limit)],
          ['New limit', <strong>{limitLabel(body.monthly_limit)}</strong>],
          ['Rollover', body.rollover_enabled ? 'On' : 'Off'],
          ['Takes effect', EFFECTIVE[body.effective]],
          ['Daily limit', `${limitLabel(body.daily_limit)}, from now`],
        ],
        note: replaces(member),
        confirm: 'Set allowance',
      },
      send: () => api.allocate(organization.id, user, body).then(() => ({ message: 'The allowance is set.' })),
    };
  }

  return (
    <Action label={label} look={member && 'quiet'} title={member ? 'Change an allowance' : label} prepare={prepare}>
      {!member && <Input name="user" label="User" hint="The UUID or external ID of a user's account." />}
      <Input
        name="monthly_limit"
        label="Monthly limit"
        inputMode="numeric"
        defaultValue={member?.monthly_limit ?? ''}
        hint="Leave it empty for no cap. 0 blocks the member."
      />
      {member && <Select name="effective" label="Takes effect" options={EFFECTIVE} />}
      <Checkbox
        name="rollover_enabled"
        label="Roll over"
        hint="What is left at a period's end is carried into the next."
        defaultChecked={member?.rollover_enabled}
      />
      <Input
        name="daily_limit"
        label="Daily limit"
        optional
        inputMode="numeric"
        defaultValue={member?.daily_limit ?? ''}
        hint="Caps a UTC day's use, open holds included. It always applies at once."
      />
    </Action>
  );
}

export function RemoveMember({
  organization,
  member: { member_id },
}: {
  organization: Subject;
  member: Member;
}): ReactNode {
  const { api } = useSession();
  const send: Intent['send'] = () =>
    api.removeMember(organization.id, member_id).then(() => ({ message: 'The member is removed.' }));
  return (
    <Action
      label="Remove"
      look="quiet"
      title="Remove a member"
      submit="Remove member"
      destructive
      prepare={() => ({ send })}
    >
      <Facts
        facts={[
          ['Organization', organization.name],
          ['Member', <AccountLink id={member_id} />],
        ]}
      />
      <p className="hint">They can no longer spend from the pool. Their open holds can still be captured.</p>
    </Action>
  );
}
