import type { ReactNode } from 'react';
import { Action, type Intent } from '../actions/action';
import { Checkbox, Input } from '../actions/fields';
import type { Form } from '../actions/form';
import type { Account } from '../api/api';
import { counted, grouped } from '../format/figures';
import { moneyLabel } from '../format/money';
import { useSession } from '../session/session';
import { limitLabel } from './member-actions';
import { PaidFields, readPaid } from './paid-fields';

const MOST_AT_ONCE = 100;

export function EditDetails({ account }: { account: Account }): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const body = { name: form.optionalText('name') ?? null, email: form.optionalText('email') ?? null };
    return {
      review: {
        facts: [
          ['Name', body.name ?? 'None'],
          ['Email', body.email ?? 'None'],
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
    </Action>
  );
}

export function EditLimits({ account }: { account: Account }): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const body = {
      daily_limit: form.optionalWhole('daily_limit', 0) ?? null,
      overdraft_limit: form.optionalWhole('overdraft_limit', 0) ?? 0,
      low_balance_threshold: form.optionalWhole('low_balance_threshold', 0) ?? null,
    };
    return {
      review: {
        facts: [
          ['Daily limit', limitLabel(body.daily_limit)],
          ['Overdraft limit', grouped(body.overdraft_limit)],
          ['Low balance at', body.low_balance_threshold === null ? 'Not set' : grouped(body.low_balance_threshold)],
        ],
        confirm: 'Save limits',
      },
      send: () => api.changeAccount(account.id, body).then(() => ({ message: 'The limits are saved.' })),
    };
  }

  return (
    <Action label="Edit limits" title="Edit limits" prepare={prepare}>
      <Input
        name="daily_limit"
        label="Daily limit"
        optional
        inputMode="numeric"
        defaultValue={account.daily_limit ?? ''}
        hint="Caps a UTC day's use, open holds included. Leave it empty for no cap."
      />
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

export function EditReplenishing({ account: { id, auto_replenish: current } }: { account: Account }): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    if (!form.checked('on')) {
      return {
        review: { facts: [['Auto-replenish', <strong>Off</strong>]], confirm: 'Turn auto-replenish off' },
        send: () => api.changeAccount(id, { auto_replenish: null }).then(() => ({ message: 'Auto-replenish is off.' })),
      };
    }
    const auto_replenish = {
      amount: form.whole('amount', 1),
      threshold: form.whole('threshold', 0),
      paid: readPaid(form),
      max_per_period: form.whole('max_per_period', 0),
      max_at_once: form.whole('max_at_once', 1, MOST_AT_ONCE),
    };
    const { amount, threshold, paid, max_per_period, max_at_once } = auto_replenish;
    return {
      review: {
        facts: [
          ['Each top-up', <strong>{counted(amount, 'credit')}</strong>],
          ['Paid for each', paid ? moneyLabel(paid) : 'Not recorded'],
          ['When below', grouped(threshold)],
          ['Most a period', counted(max_per_period, 'top-up')],
          ['Most at once', counted(max_at_once, 'top-up')],
        ],
        note: 'The ledger moves no money. Your billing hears of each top-up by the account.replenished webhook.',
        confirm: 'Save auto-replenish',
      },
      send: () => api.changeAccount(id, { auto_replenish }).then(() => ({ message: 'Auto-replenish is saved.' })),
    };
  }

  return (
    <Action label="Auto-replenish" title="Auto-replenish" prepare={prepare}>
      <Checkbox name="on" label="Top up when credits run low" defaultChecked />
      <div className="field-pair">
        <Input
          name="amount"
          label="Credits"
          inputMode="numeric"
          defaultValue={current?.amount}
          hint="In each top-up."
        />
        <Input
          name="threshold"
          label="When below"
          inputMode="numeric"
          defaultValue={current?.threshold}
          hint="What a spend would leave."
        />
      </div>
      <PaidFields label="Paid for each" current={current?.paid} />
      <div className="field-pair">
        <Input
          name="max_per_period"
          label="Most a period"
          inputMode="numeric"
          defaultValue={current?.max_per_period ?? 10}
          hint="Top-ups in one period."
        />
        <Input
          name="max_at_once"
          label="Most at once"
          inputMode="numeric"
          defaultValue={current?.max_at_once ?? 1}
          hint="Top-ups for one large spend."
        />
      </div>
    </Action>
  );
}
