import type { ReactNode } from 'react';
import { PlanField } from '../accounts/plan-field';
import { Action, type Intent } from '../actions/action';
import { Input } from '../actions/fields';
import { FieldError, type Form } from '../actions/form';
import type { Account } from '../api/api';
import { grouped } from '../format/figures';
import { useSession } from '../session/session';
import { Text } from '../ui/values';
import type { Subject } from './money-actions';

/** `current` is undefined for a key that may not read the account. */
export function ChangePlan({ subject, current }: { subject: Subject; current?: string | null }): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const plan = form.optionalText('plan') ?? null;
    if (plan === current) throw new FieldError('plan', 'Choose something other than what the account has now.');
    return {
      review: {
        facts: [
          ['Account', <Text of={subject.name} />],
          ['Current plan', current === null ? 'No plan' : current],
          ['New plan', <strong>{plan ?? 'No plan'}</strong>],
        ],
        note: plan
          ? "The plan's monthly credits are issued at once, less any plan credits already issued in this period. Nothing is taken back."
          : 'Plan credits last until the end of this period, and are not refilled.',
        confirm: 'Change plan',
      },
      send: () => api.changeAccount(subject.id, { plan }).then(() => ({ message: 'The plan is changed.' })),
    };
  }

  return (
    <Action label="Change plan" title="Change plan" prepare={prepare}>
      <PlanField current={current} />
    </Action>
  );
}

export function EditDetails({ account }: { account: Account }): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const body = {
      name: form.optionalText('name') ?? null,
      email: form.optionalText('email') ?? null,
      overdraft_limit: form.optionalWhole('overdraft_limit', 0) ?? 0,
      low_balance_threshold: form.optionalWhole('low_balance_threshold', 0) ?? null,
    };
    return {
      review: {
        facts: [
          ['Name', body.name ?? 'None'],
          ['Email', body.email ?? 'None'],
          ['Overdraft limit', grouped(body.overdraft_limit)],
          ['Low balance at', body.low_balance_threshold === null ? 'Not set' : grouped(body.low_balance_threshold)],
        ],
        confirm: 'Save details',
      },
      send: () => api.changeAccount(account.id, body).then(() => ({ message: 'The details are saved.' })),
    };
  }

  return (
    <Action label="Edit" title="Edit details" prepare={prepare}>
      <Input name="name" label="Name" optional maxLength={255} defaultValue={account.name ?? ''} />
      <Input name="email" label="Email" optional maxLength={255} inputMode="email" defaultValue={account.email ?? ''} />
      <Input
        name="overdraft_limit"
        label="Overdraft limit"
        inputMode="numeric"
        defaultValue={account.overdraft_limit}
        hint="How far below zero spending may take the balance."
      />
      <Input
        name="low_balance_threshold"
        label="Low balance at"
        optional
        inputMode="numeric"
        defaultValue={account.low_balance_threshold ?? ''}
        hint="Falling below it sends the balance.low webhook."
      />
    </Action>
  );
}
