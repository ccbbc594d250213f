import type { ReactNode } from 'react';
import { Action, type Intent } from '../actions/action';
import { Input } from '../actions/fields';
import type { Form } from '../actions/form';
import type { Entry } from '../api/api';
import { counted, grouped, signed } from '../format/figures';
import { moneyLabel } from '../format/money';
import { usePeek, useSession } from '../session/session';
import { CLOSED, MAX_REASON, type Subject, usePosted } from './money-actions';

interface UndoProps {
  subject: Subject;
  entry: Entry;
}

/** Refund or Reverse, for an explained entry that has credits left to undo. */
export function Undo({ subject, entry }: UndoProps): ReactNode {
  const left = entry.explanation?.left;
  const Undoing = entry.type === 'consume' ? Refund : Reverse;
  return left ? <Undoing subject={subject} entry={entry} left={left} /> : null;
}

function endedWarning({ explanation: { ended = 0, left = 0 } = {} }: Entry): string | undefined {
  if (ended === 0) return undefined;
  const some = ended === left ? 'These credits' : `${grouped(ended)} of the ${counted(left, 'credit')} left to refund`;
  return `${some} came from grants that have ended. They will expire again at once, unless they are plan credits that can still roll over. To give credits that last, use Adjust.`;
}

function Refund({ subject, entry, left }: UndoProps & { left: number }): ReactNode {
  const { api } = useSession();
  const posted = usePosted(subject.id);
  const peek = usePeek();

  async function prepare(form: Form): Promise<Intent> {
    const body = {
      entry_id: entry.id,
      amount: form.optionalWhole('amount', 1, left),
      reason: form.optionalText('reason'),
    };
    const [account, latest = entry] = await Promise.all([
      peek(api.account(subject.id)),
      peek(api.explainedEntry(subject.id, entry.id)),
    ]);
    return {
      review: {
        facts: [
          ['Consumption', `Entry ${grouped(entry.sequence)}, of ${counted(-entry.delta, 'credit')}`],
          ['Credits', <strong>{body.amount ? signed(body.amount) : 'All that is not yet refunded'}</strong>],
          ['Reason', body.reason],
        ],
        warning: account?.status === 'closed' ? CLOSED : endedWarning(latest),
        note: 'Credits return to the grants they came from, last spent first.',
        confirm: `Refund ${body.amount ? '' : 'up to '}${counted(body.amount ?? left, 'credit')}`,
      },
      send: (key) => api.send.refund(subject.id, body, key).then(posted),
    };
  }

  return (
    <Action
      label="Refund"
      look="quiet"
      title={`Refund entry ${grouped(entry.sequence)}`}
      subject={subject.name}
      prepare={prepare}
    >
      <Input
        name="amount"
        label="Credits"
        optional
        inputMode="numeric"
        hint={`At most ${grouped(left)}. Leave it empty for all that is not yet refunded.`}
      />
      <Input name="reason" label="Reason" optional maxLength={MAX_REASON} />
    </Action>
  );
}

function Reverse({ subject, entry, left }: UndoProps & { left: number }): ReactNode {
  const { api } = useSession();
  const posted = usePosted(subject.id);

  function prepare(form: Form): Intent {
    const amount = form.optionalWhole('amount', 1, left);
    const body = { entry_id: entry.id, delta: amount && -amount, reason: form.text('reason') };
    return {
      review: {
        facts: [
          ['Top-up', `Entry ${grouped(entry.sequence)}, of ${counted(entry.delta, 'credit')}`],
          ['Paid for it', entry.paid && moneyLabel(entry.paid)],
          ['Credits', <strong>{amount ? signed(-amount) : 'All that has not expired or been reversed'}</strong>],
          ['Reason', body.reason],
        ],
        note: 'What was spent already is taken from other grants, and the rest becomes debt, whatever the overdraft limit. The ledger moves no money.',
        confirm: `Reverse ${amount ? '' : 'up to '}${counted(amount ?? left, 'credit')}`,
        destructive: true,
      },
      send: (key) => api.send.adjust(subject.id, body, key).then(posted),
    };
  }

  return (
    <Action
      label="Reverse"
      look="quiet"
      title={`Reverse entry ${grouped(entry.sequence)}`}
      subject={subject.name}
      prepare={prepare}
    >
      <p className="hint">For a payment that was taken back, such as a chargeback or a refund of money.</p>
      <Input
        name="amount"
        label="Credits"
        optional
        inputMode="numeric"
        hint={`At most ${grouped(left)}. Leave it empty for all that has not expired or been reversed.`}
      />
      <Input name="reason" label="Reason" maxLength={MAX_REASON} hint="Kept in the journal for good." />
    </Action>
  );
}
