import { isLedgerError } from '@app/client';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { Action, type Intent, type Outcome } from '../actions/action';
import { Input, Select } from '../actions/fields';
import type { Form } from '../actions/form';
import { fresh } from '../api/api';
import { useSession } from '../session/session';
import { accountPath, nameOf } from './account-link';
import { PlanField } from './plan-field';

export const KINDS = { user: 'User', organization: 'Organization' };

export function CreateAccount(): ReactNode {
  const { api } = useSession();
  const navigate = useNavigate();

  function prepare(form: Form): Intent {
    const body = {
      name: form.optionalText('name'),
      email: form.optionalText('email'),
      external_id: form.optionalText('external_id'),
      kind: form.oneOf('kind', KINDS),
      plan: form.optionalText('plan'),
    };

    async function send(idempotencyKey: string): Promise<Outcome> {
      // The route takes no idempotency key. An id made from it does the same job: a retry finds the account.
      const id = idempotencyKey.replace(/(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');
      const account = await api.send.createAccount({ ...body, id }).catch(async (error: unknown) => {
        const earlier = isLedgerError(error, 'account_exists') && (await fresh(api.account(id)).catch(() => undefined));
        if (!earlier) throw error;
        return earlier;
      });
      void navigate(accountPath(account.id));
      return { message: `Created ${nameOf(account)}.` };
    }

    return {
      send,
      review: {
        facts: [
          ['Name', body.name],
          ['Email', body.email],
          ['External ID', body.external_id],
          ['Kind', KINDS[body.kind]],
          ['Plan', body.plan ?? 'No plan'],
        ],
        note: `The external ID and the kind cannot be changed later.${body.plan ? " The plan's credits are issued at once." : ''}`,
        confirm: 'Create account',
      },
    };
  }

  return (
    <Action
      look="primary"
      label={
        <>
          <Plus />
          New account
        </>
      }
      title="New account"
      subject={null}
      prepare={prepare}
    >
      <Input name="name" label="Name" optional maxLength={255} />
      <Input name="email" label="Email" optional maxLength={255} inputMode="email" />
      <Input
        name="external_id"
        label="External ID"
        optional
        maxLength={255}
        hint="Your own ID for this customer. The API takes it in place of the UUID."
      />
      <Select name="kind" label="Kind" options={KINDS} />
      <PlanField />
    </Action>
  );
}
