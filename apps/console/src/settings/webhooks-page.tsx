import type { ReactNode } from 'react';
import type { Webhook } from '../api/api';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import { Badge, Text } from '../ui/values';
import { Deliveries, useFailedCount } from './deliveries';
import { SettingsHeader } from './settings-header';
import { CreateWebhook, PauseOrResume } from './webhook-actions';

/** A receiver can pause its webhook again just after it is resumed. */
const INTERVAL_MS = 5000;

export function WebhooksPage(): ReactNode {
  const { api } = useSession();
  return (
    <>
      <SettingsHeader />
      <Card
        title="Webhooks"
        note="Signed, and retried for a day. Open one to see its deliveries, change its secret or delete it."
        tools={<CreateWebhook />}
      >
        <PagedTable
          name="webhooks"
          label="Webhooks"
          pageSize={20}
          refetchInterval={INTERVAL_MS}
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
            { title: 'State', cell: (webhook) => <State webhook={webhook} /> },
            { title: 'Actions', kind: 'actions', cell: (webhook) => <PauseOrResume webhook={webhook} /> },
          ]}
          details={{
            label: ({ url }) => `Deliveries to ${url}`,
            content: (webhook) => <Deliveries webhook={webhook} />,
          }}
        />
      </Card>
    </>
  );
}

function State({ webhook: { id, enabled } }: { webhook: Webhook }): ReactNode {
  const failed = useFailedCount(id);
  return (
    <span className="badges">
      {enabled ? !failed && <Badge tone="good">Active</Badge> : <Badge tone="warn">Paused</Badge>}
      {failed && <Badge tone="bad">{failed} failed</Badge>}
    </span>
  );
}
