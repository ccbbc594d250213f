import type { ReactNode } from 'react';
import { nameOf } from '../accounts/account-link';
import { Action, type Intent } from '../actions/action';
import { edit } from '../actions/edit';
import { Checkbox, Input } from '../actions/fields';
import { FieldError, type Form } from '../actions/form';
import { type Account, fresh } from '../api/api';
import { useSession } from '../session/session';
import { PaidFields, readPaid } from './paid-fields';
import {
  ALERTING,
  type Alerting,
  CONTACT,
  type Contact,
  DISCOUNT,
  type Discount,
  LIMITS,
  type Limits,
  REPLENISHING,
  type Replenishing,
  type Spending,
} from './terms';

const MOST_AT_ONCE = 100;
const MOST_PERCENTS = 5;
const MOST_DAYS_BEFORE = 90;

interface Stored {
  opened: Account;
  read: () => Promise<Account>;
  save: (changes: Partial<Contact & Spending>) => Promise<unknown>;
}

function useStored(account: Account): Stored {
  const { api } = useSession();
  return {
    opened: account,
    read: () => fresh(api.account(account.id)),
    save: ({ auto_replenish: terms, alerts, ...changes }) =>
      api.send.changeAccount(account.id, {
        ...changes,
        alerts: alerts && {
          used_percents: alerts.used_percents ?? undefined,
          days_before_expiry: alerts.days_before_expiry ?? undefined,
        },
        auto_replenish: terms && { ...terms, paid: terms.paid ?? undefined },
      }),
  };
}

export function EditDetails({ account }: { account: Account }): ReactNode {
  const stored = useStored(account);
  const prepare = (form: Form): Intent =>
    edit<Contact, Account>({
      ...stored,
      views: CONTACT,
      typed: { name: form.optionalText('name') ?? null, email: form.optionalText('email') ?? null },
      confirm: 'Save details',
      message: 'The details are saved.',
    });

  return (
    <Action label="Edit" title="Edit details" subject={nameOf(account)} prepare={prepare}>
      <Input name="name" label="Name" optional maxLength={255} defaultValue={account.name ?? ''} />
      <Input name="email" label="Email" optional maxLength={255} inputMode="email" defaultValue={account.email ?? ''} />
    </Action>
  );
}

export function EditLimits({ account }: { account: Account }): ReactNode {
  const stored = useStored(account);
  const prepare = (form: Form): Intent =>
    edit<Limits, Account>({
      ...stored,
      views: LIMITS,
      typed: {
        daily_limit: form.optionalWhole('daily_limit', 0) ?? null,
        overdraft_limit: form.optionalWhole('overdraft_limit', 0) ?? 0,
        low_balance_threshold: form.optionalWhole('low_balance_threshold', 0) ?? null,
      },
      confirm: 'Save limits',
      message: 'The limits are saved.',
    });

  return (
    <Action label="Edit limits" title="Edit limits" subject={nameOf(account)} prepare={prepare}>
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

function readReplenishing(form: Form): Account['auto_replenish'] {
  if (!form.checked('on')) return null;
  return {
    amount: form.whole('amount', 1),
    threshold: form.whole('threshold', 0),
    paid: readPaid(form) ?? null,
    max_per_period: form.whole('max_per_period', 0),
    max_at_once: form.whole('max_at_once', 1, MOST_AT_ONCE),
  };
}

export function EditReplenishing({ account }: { account: Account }): ReactNode {
  const stored = useStored(account);
  const current = account.auto_replenish;
  const prepare = (form: Form): Intent =>
    edit<Replenishing, Account>({
      ...stored,
      views: REPLENISHING,
      typed: { auto_replenish: readReplenishing(form) },
      note: 'The ledger moves no money. Your billing hears of each top-up by the account.replenished webhook.',
      confirm: 'Save auto-replenish',
      message: 'Auto-replenish is saved.',
    });

  return (
    <Action label="Auto-replenish" title="Auto-replenish" subject={nameOf(account)} prepare={prepare}>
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

function readAlerts(form: Form): Account['alerts'] {
  const typed = form.optionalText('used_percents')?.match(/[^,%\s]+/g) ?? [];
  const percents = [...new Set(typed.map(Number))].sort((a, b) => a - b);
  if (percents.length > MOST_PERCENTS || !typed.every((percent) => /^([1-9]\d?|100)$/.test(percent))) {
    throw new FieldError(
      'used_percents',
      `Enter up to ${MOST_PERCENTS} whole percents from 1 to 100, such as 80, 100.`,
    );
  }
  const used_percents = percents.length > 0 ? percents : null;
  const days_before_expiry = form.optionalWhole('days_before_expiry', 1, MOST_DAYS_BEFORE) ?? null;
  return (used_percents ?? days_before_expiry) ? { used_percents, days_before_expiry } : null;
}

export function EditAlerts({ account }: { account: Account }): ReactNode {
  const stored = useStored(account);
  const prepare = (form: Form): Intent =>
    edit<Alerting, Account>({
      ...stored,
      views: ALERTING,
      typed: { alerts: readAlerts(form) },
      note: 'An alert is a webhook message. The ledger writes to no customer itself.',
      confirm: 'Save alerts',
      message: 'The alerts are saved.',
    });

  return (
    <Action label="Alerts" title="Edit alerts" subject={nameOf(account)} prepare={prepare}>
      <Input
        name="used_percents"
        label="Percents used"
        optional
        defaultValue={account.alerts?.used_percents?.join(', ')}
        hint="Of a grant or a member's allowance, such as 80, 100. They send grant.used and member.used."
      />
      <Input
        name="days_before_expiry"
        label="Days before expiry"
        optional
        inputMode="numeric"
        defaultValue={account.alerts?.days_before_expiry ?? ''}
        hint="Sends grant.expiring, if the grant still has credits then."
      />
    </Action>
  );
}

export function EditDiscount({ account }: { account: Account }): ReactNode {
  const stored = useStored(account);
  const prepare = (form: Form): Intent =>
    edit<Discount, Account>({
      ...stored,
      views: DISCOUNT,
      typed: { discount_percent: form.optionalPercent('discount_percent', 100) ?? null },
      note: 'Past entries keep what they cost.',
      confirm: 'Save discount',
      message: 'The discount is saved.',
    });

  return (
    <Action label="Discount" title="Edit discount" subject={nameOf(account)} prepare={prepare}>
      <Input
        name="discount_percent"
        label="Percent off"
        optional
        inputMode="decimal"
        defaultValue={account.discount_percent ?? ''}
        hint="Taken off every call that names a price. A charge of a plain amount gets none."
      />
    </Action>
  );
}
