import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Action, type Intent, type Outcome } from '../actions/action';
import { Checkbox, Input, Select } from '../actions/fields';
import type { Form } from '../actions/form';
import type { Entry } from '../api/api';
import { counted, grouped, signed } from '../format/figures';
import { moneyLabel } from '../format/money';
import { useSession } from '../session/session';
import { Text, Time } from '../ui/values';
import { PaidFields, readPaid } from './paid-fields';

/** The account that an action is about. */
export interface Subject {
  id: string;
  name: string;
}

const CATEGORIES = { purchased: 'Purchased', promotional: 'Promotional' };
const DIRECTIONS = { add: 'Add credits', remove: 'Remove credits' };
const PERMANENT = 'An entry is permanent. A mistake can only be corrected by another entry.';
const MAX_REASON = 1000;

function posted({ sequence, delta, balance_after }: Entry): Outcome {
  return {
    message: `Posted entry ${grouped(sequence)}: ${signed(delta)}, for a balance of ${grouped(balance_after)}.`,
  };
}

export function TopUp({ subject }: { subject: Subject }): ReactNode {
  const { api, today } = useSession();

  function prepare(form: Form): Intent {
    const body = {
      amount: form.whole('amount', 1),
      category: form.oneOf('category', CATEGORIES),
      paid: readPaid(form),
      payment_id: form.optionalText('payment_id'),
      expires_at: form.optionalExpiry('expires_at', today),
      reason: form.optionalText('reason'),
    };
    return {
      review: {
        facts: [
          ['Account', <Text of={subject.name} />],
          ['Credits', <strong>{signed(body.amount)}</strong>],
          ['Category', CATEGORIES[body.category]],
          ['Paid', body.paid ? moneyLabel(body.paid) : 'Not recorded, so it earns no revenue'],
          ['Payment ID', body.payment_id],
          ['Expires', body.expires_at ? <Time of={body.expires_at} /> : 'Never'],
          ['Reason', body.reason],
        ],
        note: PERMANENT,
        confirm: `Add ${counted(body.amount, 'credit')}`,
      },
      async send(key) {
        const entry = await api.topUp(subject.id, body, key);
        if (entry.idempotency_key === key) return posted(entry);
        return { message: `Nothing was added: entry ${grouped(entry.sequence)} is this payment's top-up already.` };
      },
    };
  }

  return (
    <Action
      look="primary"
      label={
        <>
          <Plus />
          Top up
        </>
      }
      title="Top up"
      prepare={prepare}
    >
      <div className="field-pair">
        <Input name="amount" label="Credits" inputMode="numeric" />
        <Select name="category" label="Category" options={CATEGORIES} />
      </div>
      <PaidFields label="Paid" />
      <Input name="payment_id" label="Payment ID" optional maxLength={255} hint="A payment tops an account up once." />
      <Input
        name="expires_at"
        label="Expires"
        optional
        type="date"
        hint="At the end of that day, UTC. Leave it empty for never."
      />
      <Input name="reason" label="Reason" optional maxLength={MAX_REASON} />
    </Action>
  );
}

/** `pooled` accounts can name the member who spent. */
export function Charge({ subject, pooled }: { subject: Subject; pooled: boolean }): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const body = {
      amount: form.whole('amount', 1),
      member: form.optionalText('member'),
      reason: form.optionalText('reason'),
      overdraw: form.checked('overdraw'),
    };
    return {
      review: {
        facts: [
          ['Account', <Text of={subject.name} />],
          ['Member', body.member],
          ['Credits', <strong>{signed(-body.amount)}</strong>],
          ['Overdraw', body.overdraw ? <strong>Yes. What the balance does not cover becomes debt.</strong> : 'No'],
          ['Reason', body.reason],
        ],
        note: `It counts as usage, and can set off auto-replenish. ${PERMANENT}`,
        confirm: `Charge ${counted(body.amount, 'credit')}`,
      },
      send: (key) => api.consume(subject.id, body, key).then(posted),
    };
  }

  return (
    <Action label="Charge" title="Charge for work" prepare={prepare}>
      <Input name="amount" label="Credits" inputMode="numeric" />
      {pooled && (
        <Input name="member" label="Member" optional hint="The UUID or external ID of the member who spent." />
      )}
      <Input name="reason" label="Reason" optional maxLength={MAX_REASON} />
      <Checkbox
        name="overdraw"
        label="Overdraw"
        hint="The work is already done, so book it whatever the balance, the limits or the status."
      />
    </Action>
  );
}

export function Adjust({ subject }: { subject: Subject }): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const amount = form.whole('amount', 1);
    const adding = form.oneOf('direction', DIRECTIONS) === 'add';
    const body = { delta: adding ? amount : -amount, reason: form.text('reason') };
    return {
      review: {
        facts: [
          ['Account', <Text of={subject.name} />],
          ['Credits', <strong>{signed(body.delta)}</strong>],
          ['Reason', body.reason],
        ],
        note: PERMANENT,
        confirm: `${adding ? 'Add' : 'Remove'} ${counted(amount, 'credit')}`,
      },
      send: (key) => api.adjust(subject.id, body, key).then(posted),
    };
  }

  return (
    <Action label="Adjust" title="Adjust the balance" prepare={prepare}>
      <Select name="direction" label="Direction" options={DIRECTIONS} />
      <Input name="amount" label="Credits" inputMode="numeric" />
      <Input name="reason" label="Reason" maxLength={MAX_REASON} hint="Kept in the journal for good." />
    </Action>
  );
}

export function Refund({ subject, entry }: { subject: Subject; entry: Entry }): ReactNode {
  const { api } = useSession();
  const consumed = -entry.delta;

  function prepare(form: Form): Intent {
    const body = {
      entry_id: entry.id,
      amount: form.optionalWhole('amount', 1, consumed),
      reason: form.optionalText('reason'),
    };
    return {
      review: {
        facts: [
          ['Account', <Text of={subject.name} />],
          ['Consumption', `Entry ${grouped(entry.sequence)}, of ${counted(consumed, 'credit')}`],
          ['Credits', <strong>{body.amount ? signed(body.amount) : 'All that is not yet refunded'}</strong>],
          ['Reason', body.reason],
        ],
        note: 'Credits return to the grants they came from. Any whose grant has ended expire at once.',
        confirm: `Refund ${body.amount ? '' : 'up to '}${counted(body.amount ?? consumed, 'credit')}`,
      },
      send: (key) => api.refund(subject.id, body, key).then(posted),
    };
  }

  return (
    <Action label="Refund" look="quiet" title={`Refund entry ${grouped(entry.sequence)}`} prepare={prepare}>
      <Input
        name="amount"
        label="Credits"
        optional
        inputMode="numeric"
        hint={`At most ${grouped(consumed)}. Leave it empty for all that is not yet refunded.`}
      />
      <Input name="reason" label="Reason" optional maxLength={MAX_REASON} />
    </Action>
  );
}

export function Reverse({ subject, entry }: { subject: Subject; entry: Entry }): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const amount = form.optionalWhole('amount', 1, entry.delta);
    const body = { entry_id: entry.id, delta: amount && -amount, reason: form.text('reason') };
    return {
      review: {
        facts: [
          ['Account', <Text of={subject.name} />],
          ['Top-up', `Entry ${grouped(entry.sequence)}, of ${counted(entry.delta, 'credit')}`],
          ['Paid for it', entry.paid && moneyLabel(entry.paid)],
          ['Credits', <strong>{amount ? signed(-amount) : 'All that has not expired or been reversed'}</strong>],
          ['Reason', body.reason],
        ],
        note: 'What was spent already is taken from other grants, and the rest becomes debt, whatever the overdraft limit. The ledger moves no money.',
        confirm: `Reverse ${amount ? '' : 'up to '}${counted(amount ?? entry.delta, 'credit')}`,
        destructive: true,
      },
      send: (key) => api.adjust(subject.id, body, key).then(posted),
    };
  }

  return (
    <Action label="Reverse" look="quiet" title={`Reverse entry ${grouped(entry.sequence)}`} prepare={prepare}>
      <p className="hint">For a payment that was taken back, such as a chargeback or a refund of money.</p>
      <Input
        name="amount"
        label="Credits"
        optional
        inputMode="numeric"
        hint={`At most ${grouped(entry.delta)}. Leave it empty for all that has not expired or been reversed.`}
      />
      <Input name="reason" label="Reason" maxLength={MAX_REASON} hint="Kept in the journal for good." />
    </Action>
  );
}
