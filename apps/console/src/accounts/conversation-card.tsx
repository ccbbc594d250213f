import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { EntryDescription } from '../account/entry-description';
import { EntryDetails } from '../account/entry-details';
import type { Entry, Page, Paging, Read } from '../api/api';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Delta, Time } from '../ui/values';
import { AccountLink } from './account-link';

const PAGE_SIZE = 20;

/** The charges of a conversation, in any account. Most searches are for an account, and then it shows nothing. */
export function ConversationCard({ id }: { id: string }): ReactNode {
  const { api } = useSession();
  const read = (paging: Paging): Read<Page<Entry>> => api.conversation({ conversation_id: id, ...paging });
  const first = useQuery(read({ limit: PAGE_SIZE }));
  if (!first.isError && !first.data?.data.length) return null;
  return (
    <Card title="Conversation" note="The charges that have this conversation ID, newest first.">
      <PagedTable
        name="conversation"
        label="Charges of the conversation"
        pageSize={PAGE_SIZE}
        read={read}
        rowKey={(entry) => entry.id}
        empty={null}
        columns={[
          { title: 'Account', kind: 'main', cell: ({ account_id }) => <AccountLink id={account_id} /> },
          { title: 'Occurred', minor: true, cell: ({ occurred_at }) => <Time of={occurred_at} /> },
          { title: 'Description', kind: 'prose', minor: true, cell: (entry) => <EntryDescription entry={entry} /> },
          { title: 'Credits', kind: 'figure', cell: ({ delta }) => <Delta of={delta} /> },
        ]}
        details={{
          label: (entry) => `Postings of entry ${entry.id}`,
          content: (entry) => <EntryDetails entry={entry} />,
        }}
      />
    </Card>
  );
}
