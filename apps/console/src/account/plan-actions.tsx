import type { ReactNode } from 'react';
import { PlanField } from '../accounts/plan-field';
import { Action, type Intent } from '../actions/action';
import { Select } from '../actions/fields';
import { FieldError, type Form } from '../actions/form';
import type { Account } from '../api/api';
import { dayLabel } from '../format/days';
import { useSession } from '../session/session';
import { EFFECTIVE } from './member-actions';
import type { Subject } from './money-actions';

type Plans = Pick<Account, 'plan' | 'pending_plan'>;

export function planLabel(plan: string | null): string {
  return plan ?? 'No plan';
}

export function pendingLabel({ plan, effective_from }: NonNullable<Account['pending_plan']>): string {
  return `${planLabel(plan)} from ${dayLabel(effective_from)}`;
}

function effectOf(plan: string | null, effective: keyof typeof EFFECTIVE): string {
  if (effective === 'next_period') return "Nothing changes until the period's end. The new terms decide its rollover.";
  return plan
    ? "The plan's monthly credits are issued at once, less any plan credits already issued in this period. Daily and weekly credits are made up in the same way. Nothing is taken back."
    : 'Plan credits last until the end of this period, and daily and weekly credits until the end of their day or week. None are refilled.';
}

/** `current` is undefined for a key that may not read the account. */
export function ChangePlan({ subject, current }: { subject: Subject; current?: Plans }): ReactNode {
  const { api } = useSession();
  const pending = current?.pending_plan;

  function prepare(form: Form): Intent {
    const plan = form.optionalText('plan') ?? null;
    const stays = plan === current?.plan;
    if (stays && !pending) throw new FieldError('plan', 'Choose something other than what the account has now.');
    const effective = stays ? 'now' : form.oneOf('effective', EFFECTIVE);
    const message = effective === 'now' ? 'The plan is changed.' : "The plan will change at the period's end.";
    return {
      review: {
        facts: [
          ['Current plan', current && planLabel(current.plan)],
          ['Cancels', pending && pendingLabel(pending)],
          ['New plan', !stays && <strong>{planLabel(plan)}</strong>],
          ['Takes effect', !stays && EFFECTIVE[effective]],
        ],
        note: stays ? undefined : effectOf(plan, effective),
        confirm: stays ? 'Keep the current plan' : 'Change plan',
      },
      async send() {
        await api.send.changeAccount(subject.id, { plan, effective });
        return { message: stays ? 'The pending change is cancelled.' : message };
      },
    };
  }

  return (
    <Action label="Change plan" title="Change plan" subject={subject.name} prepare={prepare}>
      <PlanField current={current?.plan} />
      <Select
        name="effective"
        label="Takes effect"
        options={EFFECTIVE}
        hint={pending ? `Pending: ${pendingLabel(pending)}. Keep the current plan to cancel that.` : undefined}
      />
    </Action>
  );
}

export function StartPeriod({ subject, current }: { subject: Subject; current: Plans }): ReactNode {
  const { api } = useSession();
  const next = (current.pending_plan ?? current).plan;

  function prepare(form: Form): Intent {
    const plan = form.optionalText('plan') ?? null;
    // Left out, the plan stays as it is by then, which a colleague may have changed.
    const body = plan === next ? {} : { plan };
    return {
      review: {
        facts: [
          ['Current plan', planLabel(current.plan)],
          ['Replaces', current.pending_plan && pendingLabel(current.pending_plan)],
          ['Plan from now', <strong>{planLabel(plan)}</strong>],
        ],
        note: plan
          ? "Unused plan credits roll over as far as the plan allows, and the rest expire. A whole month's credits are then issued, even just after a refill. Daily and weekly credits are not given again."
          : 'Unused plan credits expire now, and none are issued.',
        confirm: 'Start a new period',
      },
      async send(key) {
        const started = await api.send.startPeriod(subject.id, body, key);
        return {
          message: `A new period has started, ${started.plan ? `on ${started.plan}` : 'with no plan'}. It ends on ${dayLabel(started.end)}.`,
        };
      },
    };
  }

  return (
    <Action label="New period" title="Start a new period" subject={subject.name} prepare={prepare}>
      <p className="hint">The current period ends now, and later periods count from this moment.</p>
      <PlanField current={next} />
    </Action>
  );
}
