import type { ReactNode } from 'react';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import { Badge, Text } from '../ui/values';
import { Deliveries } from './deliveries';
import { SettingsHeader } from './settings-header';
import { CreateWebhook, PauseOrResume, SendNow } from './webhook-actions';
import { isFailing, WebhookBacklog, WebhookState } from './webhook-health';

/** A receiver can fail, recover or pause its webhook at any time. */
const INTERVAL_MS = 2000;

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
              kind: 'prose',
              cell: ({ url, health }) => (
                <>
                  <code>
                    <Text of={url} />
                  </code>
                  <WebhookBacklog health={health} />
                </>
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
            { title: 'State', cell: (webhook) => <WebhookState webhook={webhook} /> },
            {
              title: 'Actions',
              kind: 'actions',
              cell: (webhook) => (
                <>
                  {isFailing(webhook) && <SendNow webhook={webhook} />}
                  <PauseOrResume webhook={webhook} />
                </>
              ),
            },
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
