import type { ReactNode } from 'react';
import { Action, type Intent } from '../actions/action';
import { Select } from '../actions/fields';
import { FieldError, type Form } from '../actions/form';
import type { Account } from '../api/api';
import { counted } from '../format/figures';
import { usePeek, useSession } from '../session/session';
import { Badge } from '../ui/values';
import type { Subject } from './money-actions';

type Status = Account['status'];

export const STATUSES: Record<Status, string> = { active: 'Active', frozen: 'Frozen', closed: 'Closed' };

const EFFECTS: Record<Status, string> = {
  active: 'The account can spend again. Nothing that closing took away comes back.',
  frozen: 'The account cannot spend, and is not replenished. Top-ups, refills and expiries go on.',
  closed:
    'Open holds are charged for any use that they have reported, or else released. The plan and auto-replenish are dropped, and all credits expire. A debt stays. Reopening restores none of it. To pay credits back, reverse their top-ups first.',
};

/** Nothing for an active account. */
export function StatusBadge({ status }: { status: Status }): ReactNode {
  return status !== 'active' && <Badge tone={status === 'frozen' ? 'warn' : 'bad'}>{STATUSES[status]}</Badge>;
}

function verbFor(status: Status, current: Status | undefined): string {
  if (status !== 'active') return status === 'frozen' ? 'Freeze' : 'Close';
  return current === 'frozen' ? 'Unfreeze' : 'Reopen';
}

/** `current` is undefined for a key that may not read the account. */
export function ChangeStatus({ subject, current }: { subject: Subject; current?: Status }): ReactNode {
  const { api } = useSession();
  const peek = usePeek();

  async function prepare(form: Form): Promise<Intent> {
    const status = form.oneOf('status', STATUSES);
    if (status === current) throw new FieldError('status', 'Choose something other than what the account has now.');
    const closing = status === 'closed';
    const left = closing ? await peek(api.balance(subject.id)) : undefined;
    return {
      review: {
        facts: [
          ['Current status', current && STATUSES[current]],
          ['New status', <strong>{STATUSES[status]}</strong>],
          [
            'Expires now',
            left && (
              <strong>
                {left.held > 0 && 'Up to '}
                {counted(Math.max(left.balance, 0), 'credit')}
              </strong>
            ),
          ],
        ],
        note: status === 'active' && current === 'frozen' ? 'The account can spend again.' : EFFECTS[status],
        confirm: `${verbFor(status, current)} account`,
        destructive: closing,
      },
      send: () => api.send.changeAccount(subject.id, { status }).then(() => ({ message: `The account is ${status}.` })),
    };
  }

  return (
    <Action label="Change status" title="Freeze, close or reopen" subject={subject.name} prepare={prepare}>
      <Select
        name="status"
        label="Status"
        options={STATUSES}
        defaultValue={current}
        hint="Freezing only stops spending. Closing also expires the credits, for good."
      />
    </Action>
  );
}
