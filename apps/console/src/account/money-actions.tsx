import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Action, type Intent, type Outcome } from '../actions/action';
import { Checkbox, Input, OnlyFor, Select } from '../actions/fields';
import type { Form } from '../actions/form';
import type { Entry } from '../api/api';
import { counted, grouped, signed } from '../format/figures';
import { moneyLabel } from '../format/money';
import { restrictionLabel } from '../format/terms';
import { usePeek, useSession } from '../session/session';
import { Time } from '../ui/values';
import { PaidFields, readPaid } from './paid-fields';

/** The account that an action is about. */
export interface Subject {
  id: string;
  name: string;
}

const CATEGORIES = { purchased: 'Purchased', promotional: 'Promotional', subscription: 'Subscription' };
const DIRECTIONS = { add: 'Add credits', remove: 'Remove credits' };
const PERMANENT = 'An entry is permanent. A mistake can only be corrected by another entry.';
export const MAX_REASON = 1000;
export const CLOSED =
  'This account is closed, so these credits will repay any debt and the rest will expire at once. Reopen it first to let them stay.';

/** An entry's own `balance_after` is not the balance: an expiry may follow it at once. */
export function usePosted(account: string): (entry: Entry) => Promise<Outcome> {
  const peek = usePeek();
  const { api } = useSession();
  return async ({ sequence, delta }) => {
    const now = await peek(api.balance(account));
    const balance = now ? ` The balance is now ${grouped(now.balance)}.` : '';
    return { message: `Posted entry ${grouped(sequence)}: ${signed(delta)}.${balance}` };
  };
}

export function TopUp({ subject }: { subject: Subject }): ReactNode {
  const { api, today } = useSession();
  const posted = usePosted(subject.id);

  function prepare(form: Form): Intent {
    const firstDay = form.optionalDay('starts_at', today);
    const body = {
      amount: form.whole('amount', 1),
      category: form.oneOf('category', CATEGORIES),
      paid: readPaid(form),
      payment_id: form.optionalText('payment_id'),
      starts_at: firstDay && `${firstDay}T00:00:00.000Z`,
      expires_at: form.optionalExpiry('expires_at', firstDay ?? today),
      only_for: form.optionalNames('only_for'),
      name: form.optionalText('name'),
      reason: form.optionalText('reason'),
    };
    return {
      review: {
        facts: [
          ['Credits', <strong>{signed(body.amount)}</strong>],
          ['Category', CATEGORIES[body.category]],
          ['Paid', body.paid ? moneyLabel(body.paid) : 'Not recorded, so it earns no revenue'],
          ['Payment ID', body.payment_id],
          ['Starts', body.starts_at && <Time of={body.starts_at} />],
          ['Expires', body.expires_at ? <Time of={body.expires_at} /> : 'Never'],
          ['Restriction', body.only_for && restrictionLabel(body.only_for)],
          ['Name', body.name],
          ['Reason', body.reason],
        ],
        note: PERMANENT,
        confirm: `Add ${counted(body.amount, 'credit')}`,
      },
      async send(key) {
        const entry = await api.send.topUp(subject.id, body, key);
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
      subject={subject.name}
      prepare={prepare}
    >
      <div className="field-pair">
        <Input name="amount" label="Credits" inputMode="numeric" />
        <Select name="category" label="Category" options={CATEGORIES} />
      </div>
      <PaidFields label="Paid" />
      <Input name="payment_id" label="Payment ID" optional maxLength={255} hint="A payment tops an account up once." />
      <div className="field-pair">
        <Input name="starts_at" label="Starts" optional type="date" hint="As that day begins, UTC. If empty: now." />
        <Input name="expires_at" label="Expires" optional type="date" hint="As that day ends, UTC. If empty: never." />
      </div>
      <OnlyFor />
      <Input name="name" label="Name" optional maxLength={255} hint="Shown on the grant, such as Pro, March." />
      <Input name="reason" label="Reason" optional maxLength={MAX_REASON} />
    </Action>
  );
}

/** `pooled` accounts can name the member who spent. */
export function Charge({ subject, pooled }: { subject: Subject; pooled: boolean }): ReactNode {
  const { api } = useSession();
  const posted = usePosted(subject.id);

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
          ['Member', body.member],
          ['Credits', <strong>{signed(-body.amount)}</strong>],
          ['Overdraw', body.overdraw ? <strong>Yes. What the balance does not cover becomes debt.</strong> : 'No'],
          ['Reason', body.reason],
        ],
        note: `It counts as usage, and can set off auto-replenish. ${PERMANENT}`,
        confirm: `Charge ${counted(body.amount, 'credit')}`,
      },
      send: (key) => api.send.consume(subject.id, body, key).then(posted),
    };
  }

  return (
    <Action label="Charge" title="Charge for work" subject={subject.name} prepare={prepare}>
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
  const posted = usePosted(subject.id);
  const peek = usePeek();

  async function prepare(form: Form): Promise<Intent> {
    const amount = form.whole('amount', 1);
    const adding = form.oneOf('direction', DIRECTIONS) === 'add';
    const body = { delta: adding ? amount : -amount, reason: form.text('reason') };
    const account = adding ? await peek(api.account(subject.id)) : undefined;
    return {
      review: {
        facts: [
          ['Credits', <strong>{signed(body.delta)}</strong>],
          ['Reason', body.reason],
        ],
        warning: account?.status === 'closed' ? CLOSED : undefined,
        note: PERMANENT,
        confirm: `${adding ? 'Add' : 'Remove'} ${counted(amount, 'credit')}`,
      },
      send: (key) => api.send.adjust(subject.id, body, key).then(posted),
    };
  }

  return (
    <Action label="Adjust" title="Adjust the balance" subject={subject.name} prepare={prepare}>
      <Select name="direction" label="Direction" options={DIRECTIONS} />
      <Input name="amount" label="Credits" inputMode="numeric" />
      <Input name="reason" label="Reason" maxLength={MAX_REASON} hint="Kept in the journal for good." />
    </Action>
  );
}
