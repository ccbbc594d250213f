import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { AccountLink } from '../accounts/account-link';
import { Action, type Intent } from '../actions/action';
import { Checkboxes, Input } from '../actions/fields';
import type { Form } from '../actions/form';
import type { Delivery, Webhook, WebhookEvent } from '../api/api';
import { grouped } from '../format/figures';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import { Badge, Facts, Muted, Text, Time, type Tone } from '../ui/values';
import { SettingsHeader } from './settings-header';

const EVENTS: Record<WebhookEvent, string> = {
  'entry.created': 'Any entry',
  'balance.low': "A balance falls below its account's threshold",
  'balance.depleted': 'A balance reaches zero',
  'account.replenished': 'Auto-replenish tops an account up',
};

const DELIVERIES_INTERVAL_MS = 2000;
const TONES: Record<Delivery['status'], Tone> = { pending: 'warn', delivered: 'good', failed: 'bad' };

export function WebhooksPage(): ReactNode {
  const { api } = useSession();
  return (
    <>
      <SettingsHeader />
      <Card
        title="Webhooks"
        note="Signed, and retried for a day. Open one to see its deliveries."
        tools={<CreateWebhook />}
      >
        <PagedTable
          name="webhooks"
          label="Webhooks"
          pageSize={20}
          read={(paging) => api.webhooks(paging)}
          rowKey={({ id }) => id}
          empty={<Empty title="No webhooks yet">Add one to hear of entries and low balances as they happen.</Empty>}
          columns={[
            {
              title: 'URL',
              kind: 'main',
              cell: ({ url }) => (
                <code>
                  <Text of={url} />
                </code>
              ),
            },
            {
              title: 'Events',
              minor: true,
              cell: ({ events }) => (
                <span className="badges">
                  {events.map((type) => (
                    <Badge key={type}>{type}</Badge>
                  ))}
                </span>
              ),
            },
            { title: 'Actions', kind: 'actions', cell: (webhook) => <DeleteWebhook webhook={webhook} /> },
          ]}
          details={{ label: ({ url }) => `Deliveries to ${url}`, content: ({ id }) => <Deliveries webhook={id} /> }}
        />
      </Card>
    </>
  );
}

function Deliveries({ webhook }: { webhook: string }): ReactNode {
  const { api } = useSession();
  return (
    <div className="card">
      <PagedTable
        name={webhook}
        label="Deliveries"
        pageSize={10}
        refetchInterval={DELIVERIES_INTERVAL_MS}
        read={(paging) => api.deliveries(webhook, paging)}
        rowKey={({ id }) => id}
        empty={<Empty title="No deliveries yet">They appear here when one of its events happens.</Empty>}
        columns={[
          {
            title: 'Status',
            cell: ({ status }) => (
              <Badge tone={TONES[status]}>
                <span className="capitalized">{status}</span>
              </Badge>
            ),
          },
          { title: 'Event', cell: ({ type }) => type },
          { title: 'Account', kind: 'main', minor: true, cell: ({ account_id }) => <AccountLink id={account_id} /> },
          { title: 'Created', minor: true, cell: ({ created_at }) => <Time seconds of={created_at} /> },
          { title: 'Attempts', kind: 'figure', cell: ({ attempts }) => grouped(attempts) },
          { title: 'Last answer', kind: 'figure', cell: ({ last_status }) => last_status ?? <Muted>None</Muted> },
        ]}
        details={{
          label: ({ id }) => `Details of delivery ${id}`,
          content: (delivery) => (
            <Facts
              facts={[
                ['ID', <code>{delivery.id}</code>],
                ['Event ID', <code>{delivery.event_id}</code>],
                ['Last attempt', delivery.last_attempt_at && <Time seconds of={delivery.last_attempt_at} />],
                ['Last error', delivery.last_error],
                ['Next attempt', delivery.next_attempt_at && <Time seconds of={delivery.next_attempt_at} />],
              ]}
            />
          ),
        }}
      />
    </div>
  );
}

function CreateWebhook(): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const body = { url: form.text('url'), events: form.someOf('events', EVENTS) };
    const message =
      'Copy the signing secret now. Your receiver checks each delivery with it, and it is not shown again.';
    return { send: () => api.createWebhook(body).then(({ secret }) => ({ message, secret })) };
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
      submit="Create webhook"
      prepare={prepare}
    >
      <Input name="url" label="URL" inputMode="url" placeholder="https://" />
      <Checkboxes name="events" label="Events" options={EVENTS} />
    </Action>
  );
}

function DeleteWebhook({ webhook: { id, url, events } }: { webhook: Webhook }): ReactNode {
  const { api } = useSession();
  const send: Intent['send'] = () => api.deleteWebhook(id).then(() => ({ message: 'The webhook is deleted.' }));
  return (
    <Action
      label="Delete"
      look="quiet"
      title="Delete a webhook"
      submit="Delete webhook"
      destructive
      prepare={() => ({ send })}
    >
      <Facts
        facts={[
          ['URL', <Text of={url} />],
          ['Events', events.join(', ')],
        ]}
      />
      <p className="hint">Nothing more is sent to it, not even what is waiting for a retry.</p>
    </Action>
  );
}
