import type { ReactNode } from 'react';
import { CreateAccount } from '../accounts/create-account';
import { useSession } from '../session/session';
import { Copyable } from '../ui/copyable';
import { Card } from '../ui/page';

const STEPS = [
  { title: 'Open an account', path: '', body: '{"external_id": "first-customer"}' },
  { title: 'Give it credits', path: '/first-customer/topups', body: '{"amount": 5000}' },
  { title: 'Charge it for a request', path: '/first-customer/consumptions', body: '{"amount": 120}' },
];

function curl(path: string, body: string): string {
  return [
    `curl ${location.origin}/v1/accounts${path}`,
    '-H "Authorization: Bearer $LEDGER_API_KEY"',
    `-H 'Content-Type: application/json' -d '${body}'`,
  ].join(' \\\n  ');
}

export function FirstEntry(): ReactNode {
  const { may } = useSession();
  return (
    <Card
      title="Post the first entry"
      note="No credits have moved yet. The figures appear here as soon as they do."
      tools={may('credits:issue') && <CreateAccount />}
    >
      <div className="card-body">
        <p>
          With an admin key in <code>LEDGER_API_KEY</code>:
        </p>
        <ol className="steps">
          {STEPS.map(({ title, path, body }) => (
            <li key={title}>
              <h3>{title}</h3>
              <Copyable block what={`the command to ${title.toLowerCase()}`} text={curl(path, body)} />
            </li>
          ))}
        </ol>
        <p className="muted">
          To bring in history, run <code>credit-ledger import usage.csv</code>. Every route is in the{' '}
          <a href="/docs">API reference</a>.
        </p>
      </div>
    </Card>
  );
}
