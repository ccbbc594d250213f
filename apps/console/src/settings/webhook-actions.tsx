import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Action, type Intent, type Outcome } from '../actions/action';
import { Checkboxes, Input } from '../actions/fields';
import type { Form } from '../actions/form';
import { type Delivery, fresh, type Webhook, type WebhookEvent } from '../api/api';
import { grouped } from '../format/figures';
import { useSession } from '../session/session';
import { Facts, Time } from '../ui/values';
import { countLabel } from './webhook-health';

const EVENTS: Record<WebhookEvent, string> = {
  'entry.created': 'Any entry',
  'balance.low': "A balance falls below its account's threshold",
  'balance.depleted': 'A balance reaches zero',
  'account.replenished': 'Auto-replenish tops an account up',
  'grant.used': "A grant's use passes a percent in its account's alerts",
  'grant.expiring': "A grant with credits left nears its end, by its account's alerts",
  'member.used': "A member's use of its allowance passes a percent in the account's alerts",
};

/** The dialog stays locked while they are asked for one by one, so there is a bound. */
const RETRIED_AT_ONCE = 1000;

export function CreateWebhook(): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const body = { url: form.text('url'), events: form.someOf('events', EVENTS) };
    const message =
      'Copy the signing secret now. Your receiver checks each delivery with it, and it is not shown again.';
    return { send: (key) => api.send.createWebhook(body, key).then(({ secret }) => ({ message, secret })) };
  }

  return (
    <Action
      look="primary"
      label={
        <>
          <Plus />
          New webhook
        </>
      }
      title="New webhook"
      subject={null}
      submit="Create webhook"
      prepare={prepare}
    >
      <Input name="url" label="URL" inputMode="url" placeholder="https://" />
      <Checkboxes name="events" label="Events" options={EVENTS} />
    </Action>
  );
}

export function PauseOrResume({ webhook: { id, url, enabled } }: { webhook: Webhook }): ReactNode {
  const { api } = useSession();
  const verb = enabled ? 'Pause' : 'Resume';
  const message = enabled ? 'The webhook is paused.' : 'The webhook is resumed.';
  const send: Intent['send'] = () => api.send.enableWebhook(id, !enabled).then(() => ({ message }));
  return (
    <Action
      label={verb}
      look="quiet"
      title={`${verb} a webhook`}
      subject={url}
      submit={`${verb} webhook`}
      prepare={() => ({ send })}
    >
      <p className="hint">
        {enabled
          ? 'Nothing is sent to it, and nothing is lost: its messages wait until you resume it.'
          : 'Every message that waits is sent now. If the receiver answers 410, the webhook is paused again.'}
      </p>
    </Action>
  );
}

export function SendNow({ webhook: { id, url, health } }: { webhook: Webhook }): ReactNode {
  const { api } = useSession();
  const send: Intent['send'] = () =>
    api.send.sendWebhookNow(id).then(() => ({ message: 'What waited is being sent.' }));
  return (
    <Action
      label="Send now"
      look="quiet"
      title="Send what waits"
      subject={url}
      submit="Send messages"
      prepare={() => ({ send })}
    >
      <Facts facts={[['Waiting', countLabel(health.pending)]]} />
      <p className="hint">Each message gets its next attempt now. If that fails too, its retries go on.</p>
    </Action>
  );
}

export function ChangeSecret({ webhook: { id, url } }: { webhook: Webhook }): ReactNode {
  const { api } = useSession();
  const message = 'Copy the new secret now, and give it to your receiver within 24 hours. It is not shown again.';
  const send: Intent['send'] = () => api.send.changeWebhookSecret(id).then(({ secret }) => ({ message, secret }));
  return (
    <Action
      label="Change secret"
      title="Change a webhook's secret"
      subject={url}
      submit="Make a new secret"
      prepare={() => ({ send })}
    >
      <p className="hint">For 24 hours every message is signed with both the old secret and the new one.</p>
    </Action>
  );
}

export function RetryDelivery({ webhook, delivery }: { webhook: Webhook; delivery: Delivery }): ReactNode {
  const { api } = useSession();
  const send: Intent['send'] = () =>
    api.send.retryDelivery(webhook.id, delivery.id).then(() => ({ message: queued(1) }));
  return (
    <Action
      label="Send again"
      look="quiet"
      title="Send a message again"
      subject={webhook.url}
      submit="Send message"
      prepare={() => ({ send })}
    >
      <Facts
        facts={[
          ['Event', delivery.type],
          ['Created', <Time seconds of={delivery.created_at} />],
        ]}
      />
      <RetryHint webhook={webhook} />
    </Action>
  );
}

export function RetryFailed({ webhook }: { webhook: Webhook }): ReactNode {
  const { api } = useSession();

  async function send(): Promise<Outcome> {
    const failed = await fresh(api.deliveries(webhook.id, { status: 'failed', limit: RETRIED_AT_ONCE }));
    for (const { id } of failed.data) await api.send.retryDelivery(webhook.id, id);
    return { message: queued(failed.data.length) + (failed.next_cursor ? ' Do this again for the older ones.' : '') };
  }

  return (
    <Action
      label="Resend all failed"
      title="Send failed messages again"
      subject={webhook.url}
      submit="Send messages"
      prepare={() => ({ send })}
    >
      <Facts facts={[['Failed', countLabel(webhook.health.failed)]]} />
      <RetryHint webhook={webhook} />
    </Action>
  );
}

function RetryHint({ webhook: { enabled } }: { webhook: Webhook }): ReactNode {
  return (
    <p className="hint">
      A message gets one more attempt{enabled ? '' : ' once the webhook is resumed'}. It keeps its ID, so a receiver
      that has handled it can tell.
    </p>
  );
}

function queued(count: number): string {
  return `${grouped(count)} ${count === 1 ? 'message' : 'messages'} will be sent again.`;
}

export function DeleteWebhook({ webhook: { id, url, events } }: { webhook: Webhook }): ReactNode {
  const { api } = useSession();
  const send: Intent['send'] = () => api.send.deleteWebhook(id).then(() => ({ message: 'The webhook is deleted.' }));
  return (
    <Action
      label="Delete"
      title="Delete a webhook"
      subject={url}
      submit="Delete webhook"
      destructive
      prepare={() => ({ send })}
    >
      <Facts facts={[['Events', events.join(', ')]]} />
      <p className="hint">Nothing more is sent to it, not even what is waiting for a retry.</p>
    </Action>
  );
}
