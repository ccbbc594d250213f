import type { ReactNode } from 'react';
import { AccountLabel } from '../accounts/account-link';
import { Action, type Intent } from '../actions/action';
import { edit } from '../actions/edit';
import { Checkbox, Input, Select } from '../actions/fields';
import { type Form, FormError } from '../actions/form';
import { fresh, type Member } from '../api/api';
import { differences } from '../format/terms';
import { useSession } from '../session/session';
import { termFacts } from '../ui/terms';
import { Text } from '../ui/values';
import type { Subject } from './money-actions';
import { ALLOCATION, type Allocation, allocationLabel, ALLOWANCE, type Allowance } from './terms';

export const EFFECTIVE = { now: 'Now', next_period: 'From the next period' };

interface MemberProps {
  organization: Subject;
  member: Member;
}

function memberOf({ organization, member }: MemberProps): ReactNode {
  return (
    <>
      <AccountLabel id={member.member_id} /> in <Text of={organization.name} />
    </>
  );
}

function readLimits(form: Form): Omit<Allowance, 'pending'> {
  return {
    monthly_limit: form.optionalWhole('monthly_limit', 0) ?? null,
    rollover_enabled: form.checked('rollover_enabled'),
    daily_limit: form.optionalWhole('daily_limit', 0) ?? null,
  };
}

/** `children` follow the two fields that can wait for the next period. */
function LimitFields({ member, children }: { member?: Member; children?: ReactNode }): ReactNode {
  return (
    <>
      <Input
        name="monthly_limit"
        label="Monthly limit"
        inputMode="numeric"
        defaultValue={member?.monthly_limit ?? ''}
        hint="Leave it empty for no cap. 0 blocks the member."
      />
      <Checkbox
        name="rollover_enabled"
        label="Roll over"
        hint="What is left at a period's end is carried into the next."
        defaultChecked={member?.rollover_enabled}
      />
      {children}
      <Input
        name="daily_limit"
        label="Daily limit"
        optional
        inputMode="numeric"
        defaultValue={member?.daily_limit ?? ''}
        hint="Caps a UTC day's use, open holds included. It always applies at once."
      />
    </>
  );
}

export function AddMember({ organization, label }: { organization: Subject; label: string }): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const [user, body] = [form.text('user'), readLimits(form)];
    return {
      review: {
        facts: [['Member', user], ...termFacts(ALLOWANCE, { ...body, pending: null })],
        note: 'If this user is a member already, this replaces their allowance.',
        confirm: 'Set allowance',
      },
      send: () => api.send.allocate(organization.id, user, body).then(() => ({ message: 'The allowance is set.' })),
    };
  }

  return (
    <Action label={label} title={label} subject={organization.name} prepare={prepare}>
      <Input name="user" label="User" hint="The UUID or external ID of a user's account." />
      <LimitFields />
    </Action>
  );
}

export function ChangeAllowance({ organization, member }: MemberProps): ReactNode {
  const { api } = useSession();
  const { member_id, pending } = member;

  async function read(): Promise<Member> {
    const [latest] = (await fresh(api.members(organization.id, { member: member_id }))).data;
    if (!latest) throw new FormError('This member has been removed since you opened this.');
    return latest;
  }

  function prepare(form: Form): Intent {
    const limits = readLimits(form);
    const edited = differences<Allocation>(ALLOCATION, member, limits).map(({ name }) => [name, limits[name]]);
    const allocation = Object.fromEntries(edited) as Partial<Allocation>;
    const later = edited.length > 0 && form.oneOf('effective', EFFECTIVE) === 'next_period';
    const cancels = !later && (edited.length > 0 || form.checked('cancel'));
    return edit<Allowance, Member>({
      views: ALLOWANCE,
      opened: member,
      typed: later
        ? { ...member, daily_limit: limits.daily_limit, pending: { ...(pending ?? member), ...allocation } }
        : { ...limits, pending: cancels ? null : pending },
      overwrites: cancels ? ['pending'] : [],
      read,
      save({ daily_limit }, latest) {
        // The route cancels a pending change unless it is told `next_period`, even for a daily limit alone.
        const effective = later || (latest.pending && !cancels) ? 'next_period' : 'now';
        return api.send.allocate(organization.id, member_id, { ...allocation, daily_limit, effective });
      },
      confirm: 'Set allowance',
      message: 'The allowance is set.',
    });
  }

  return (
    <Action
      label="Change"
      look="quiet"
      title="Change an allowance"
      subject={memberOf({ organization, member })}
      prepare={prepare}
    >
      <LimitFields member={member}>
        <Select name="effective" label="Takes effect" options={EFFECTIVE} />
        {pending && (
          <Checkbox
            name="cancel"
            label="Cancel what is pending"
            hint={`From the next period: ${allocationLabel(pending)}.`}
          />
        )}
      </LimitFields>
    </Action>
  );
}

export function RemoveMember({ organization, member }: MemberProps): ReactNode {
  const { api } = useSession();
  const send: Intent['send'] = () =>
    api.send.removeMember(organization.id, member.member_id).then(() => ({ message: 'The member is removed.' }));
  return (
    <Action
      label="Remove"
      look="quiet"
      title="Remove a member"
      subject={memberOf({ organization, member })}
      submit="Remove member"
      destructive
      prepare={() => ({ send })}
    >
      <p className="hint">They can no longer spend from the pool. Their open holds can still be captured.</p>
    </Action>
  );
}
