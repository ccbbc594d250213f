import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { AccountLink } from '../accounts/account-link';
import { Action, type Intent } from '../actions/action';
import { Checkboxes, Input } from '../actions/fields';
import type { Form } from '../actions/form';
import type { Key, Scope } from '../api/api';
import { grouped } from '../format/figures';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import { Badge, Facts, Muted, Text, Time } from '../ui/values';
import { SettingsHeader } from './settings-header';

const SCOPES: Record<Scope, string> = {
  'credits:read': 'Read an account and its entries',
  'credits:consume': 'Consume and hold credits',
  'credits:write': "Change a member's allowance",
  'credits:issue': 'Top up, refund, adjust, and manage accounts',
  audit: 'Read every account, the reports and the journal',
  admin: 'Everything',
};

export function KeysPage(): ReactNode {
  const { api, clock } = useSession();
  const expiry = ({ expires_at }: Key): ReactNode => {
    if (expires_at === null) return <Muted>Never</Muted>;
    return expires_at <= clock.now ? <Badge tone="bad">Expired</Badge> : <Time of={expires_at} />;
  };
  return (
    <>
      <SettingsHeader />
      <Card
        title="API keys"
        note="The admin key that the server is configured with is not listed"
        tools={<CreateKey />}
      >
        <PagedTable
          name="keys"
          label="API keys"
          pageSize={20}
          read={(paging) => api.keys(paging)}
          rowKey={({ id }) => id}
          empty={<Empty title="No keys yet">Give each service a key of its own, with only the scopes it needs.</Empty>}
          columns={[
            {
              title: 'Name',
              kind: 'main',
              cell: ({ name }) => (
                <strong>
                  <Text of={name} />
                </strong>
              ),
            },
            { title: 'Scopes', minor: true, cell: ({ scopes }) => <ScopeBadges scopes={scopes} /> },
            {
              title: 'Reaches',
              minor: true,
              cell: ({ account_id, member_id }) =>
                account_id ? (
                  <span className="clipped">
                    {member_id && (
                      <>
                        <AccountLink id={member_id} /> in{' '}
                      </>
                    )}
                    <AccountLink id={account_id} />
                  </span>
                ) : (
                  <Muted>Every account</Muted>
                ),
            },
            { title: 'Expires', minor: true, cell: expiry },
            { title: 'Actions', kind: 'actions', cell: (key) => <RevokeKey target={key} /> },
          ]}
          details={{
            label: ({ name }) => `Details of the key ${name}`,
            content: (key) => (
              <Facts
                facts={[
                  ['ID', <Copyable what="the key's ID" text={key.id} />],
                  ['Scopes', key.scopes.join(', ')],
                  ['Bound to', key.account_id && <AccountLink id={key.account_id} />],
                  ['Spends as', key.member_id && <AccountLink id={key.member_id} />],
                  ['Rate limit', key.rate_limit ? `${grouped(key.rate_limit)} a second` : <Muted>None</Muted>],
                  ['Created', key.created_at && <Time of={key.created_at} />],
                  ['Expires', key.expires_at && <Time of={key.expires_at} />],
                ]}
              />
            ),
          }}
        />
      </Card>
    </>
  );
}

function ScopeBadges({ scopes }: { scopes: readonly Scope[] }): ReactNode {
  return (
    <span className="badges">
      {scopes.map((scope) => (
        <Badge key={scope} tone={scope === 'admin' ? 'warn' : 'plain'}>
          {scope}
        </Badge>
      ))}
    </span>
  );
}

function CreateKey(): ReactNode {
  const { api, today } = useSession();

  function prepare(form: Form): Intent {
    const body = {
      name: form.text('name'),
      scopes: form.someOf('scopes', SCOPES),
      account: form.optionalText('account'),
      member: form.optionalText('member'),
      expires_at: form.optionalExpiry('expires_at', today),
      rate_limit: form.optionalWhole('rate_limit', 1),
    };
    return {
      async send(idempotencyKey) {
        const { secret } = await api.send.createKey(body, idempotencyKey);
        if (secret)
          return { message: 'Copy the key now. Only its hash is stored, so it cannot be shown again.', secret };
        return {
          message: `The key ${body.name} was created, once.`,
          warning:
            'The answer that held its secret was lost, and only a hash is stored. Revoke this key, and make another.',
        };
      },
    };
  }

  return (
    <Action
      look="primary"
      label={
        <>
          <Plus />
          New key
        </>
      }
      title="New key"
      subject={null}
      submit="Create key"
      prepare={prepare}
    >
      <Input name="name" label="Name" maxLength={255} />
      <Checkboxes name="scopes" label="Scopes" options={SCOPES} />
      <Input
        name="account"
        label="Bind to an account"
        optional
        hint="Its UUID or external ID. A bound key may only have the first three scopes."
      />
      <Input
        name="member"
        label="Bind to a member"
        optional
        hint="A member of that account. The key spends and reads only as that member, with the first two scopes."
      />
      <div className="field-pair">
        <Input name="expires_at" label="Expires" optional type="date" hint="At the end of that day, UTC." />
        <Input name="rate_limit" label="Rate limit" optional inputMode="numeric" hint="Requests a second." />
      </div>
    </Action>
  );
}

function RevokeKey({ target: { id, name, scopes } }: { target: Key }): ReactNode {
  const { api, key } = useSession();
  const send: Intent['send'] = () => api.send.revokeKey(id).then(() => ({ message: `Revoked ${name}.` }));
  return (
    <Action
      label="Revoke"
      look="quiet"
      title="Revoke a key"
      subject={name}
      submit="Revoke key"
      destructive
      prepare={() => ({ send })}
    >
      <Facts facts={[['Scopes', scopes.join(', ')]]} />
      <p className="hint">
        It stops working within 2 seconds, for good.{' '}
        {id === key.id && 'You are signed in with it, and will be signed out.'}
      </p>
    </Action>
  );
}
