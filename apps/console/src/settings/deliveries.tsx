import { type ReactNode, useState } from 'react';
import { AccountLink } from '../accounts/account-link';
import type { Delivery, Webhook } from '../api/api';
import { grouped } from '../format/figures';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Empty } from '../ui/states';
import { Badge, Facts, Muted, Time, type Tone } from '../ui/values';
import { ChangeSecret, DeleteWebhook, RetryDelivery, RetryFailed } from './webhook-actions';

const INTERVAL_MS = 2000;
const STATUSES = [
  { status: undefined, label: 'All' },
  { status: 'pending', label: 'Pending' },
  { status: 'failed', label: 'Failed' },
  { status: 'delivered', label: 'Delivered' },
] as const;
const TONES: Record<Delivery['status'], Tone> = { pending: 'warn', delivered: 'good', failed: 'bad' };

export function Deliveries({ webhook }: { webhook: Webhook }): ReactNode {
  const { api } = useSession();
  const [status, setStatus] = useState<Delivery['status']>();
  return (
    <div className="card">
      <div className="card-header">
        <div className="segments" role="group" aria-label="Status of deliveries">
          {STATUSES.map((choice) => (
            <button key={choice.label} aria-pressed={choice.status === status} onClick={() => setStatus(choice.status)}>
              {choice.label}
            </button>
          ))}
        </div>
        <div className="tools">
          {webhook.health.failed > 0 && <RetryFailed webhook={webhook} />}
          <ChangeSecret webhook={webhook} />
          <DeleteWebhook webhook={webhook} />
        </div>
      </div>
      <PagedTable
        name={[webhook.id, status].filter(Boolean).join('_')}
        label="Deliveries"
        pageSize={10}
        refetchInterval={INTERVAL_MS}
        read={(paging) => api.deliveries(webhook.id, { status, ...paging })}
        rowKey={({ id }) => id}
        empty={
          status ? (
            <Empty title={`No ${status} deliveries`} />
          ) : (
            <Empty title="No deliveries yet">They appear here when one of its events happens.</Empty>
          )
        }
        columns={[
          {
            title: 'Status',
            cell: ({ status }) => (
              <Badge tone={TONES[status]}>
                <span className="capitalized">{status}</span>
              </Badge>
            ),
          },
          { title: 'Event', minor: true, cell: ({ type }) => type },
          { title: 'Account', kind: 'main', minor: true, cell: ({ account_id }) => <AccountLink id={account_id} /> },
          { title: 'Created', minor: true, cell: ({ created_at }) => <Time seconds of={created_at} /> },
          { title: 'Attempts', kind: 'figure', minor: true, cell: ({ attempts }) => grouped(attempts) },
          { title: 'Last answer', kind: 'figure', cell: ({ last_status }) => last_status ?? <Muted>None</Muted> },
          {
            title: 'Actions',
            kind: 'actions',
            cell: (delivery) => delivery.status === 'failed' && <RetryDelivery webhook={webhook} delivery={delivery} />,
          },
        ]}
        details={{
          label: ({ id }) => `Details of delivery ${id}`,
          content: (delivery) => (
            <Facts
              facts={[
                ['ID', <code>{delivery.id}</code>],
                ['Event', delivery.type],
                ['Event ID', <code>{delivery.event_id}</code>],
                ['Attempts', grouped(delivery.attempts)],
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
