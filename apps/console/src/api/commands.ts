import { type Answer, type Body, isLedgerError, type LedgerClient } from '@app/client';
import type { Account, Delivery, Entry, Grant, Member, OfAccount, Plan, Price, Webhook } from './types';

/** Every change that the console makes. Each is safe to send again after a lost answer. */
export class Commands {
  constructor(private readonly client: LedgerClient) {}

  createAccount(body: Body<'POST', '/v1/accounts'>): Promise<Account> {
    return this.client.accounts.create(body);
  }

  changeAccount(account: string, body: Body<'PATCH', '/v1/accounts/{account}'>): Promise<Account> {
    return this.client.accounts.update(account, body);
  }

  startPeriod(
    account: string,
    body: Body<'POST', OfAccount<'periods'>>,
    idempotencyKey: string,
  ): Promise<Answer<'POST', OfAccount<'periods'>>> {
    return this.client.accounts.startPeriod(account, body, { idempotencyKey });
  }

  changeGrant(account: string, id: string, expires_at: string | null): Promise<Grant> {
    return this.client.grants.update(account, id, { expires_at });
  }

  consume(account: string, body: Body<'POST', OfAccount<'consumptions'>>, idempotencyKey: string): Promise<Entry> {
    return this.client.consume(account, body, { idempotencyKey });
  }

  topUp(account: string, body: Body<'POST', OfAccount<'topups'>>, idempotencyKey: string): Promise<Entry> {
    return this.client.topUp(account, body, { idempotencyKey });
  }

  refund(account: string, body: Body<'POST', OfAccount<'refunds'>>, idempotencyKey: string): Promise<Entry> {
    return this.client.refund(account, body, { idempotencyKey });
  }

  adjust(account: string, body: Body<'POST', OfAccount<'adjustments'>>, idempotencyKey: string): Promise<Entry> {
    return this.client.adjust(account, body, { idempotencyKey });
  }

  allocate(account: string, member: string, body: Body<'PUT', OfAccount<'members/{member}'>>): Promise<Member> {
    return this.client.request('PUT', '/v1/accounts/{account}/members/{member}', { path: { account, member }, body });
  }

  removeMember(account: string, member: string): Promise<void> {
    return deletion(
      this.client.request('DELETE', '/v1/accounts/{account}/members/{member}', { path: { account, member } }),
    );
  }

  /** A key that an earlier attempt created comes back without its secret. */
  createKey(body: Body<'POST', '/v1/keys'>, idempotencyKey: string): Promise<{ secret?: string }> {
    return this.client.keys.create(body, { idempotencyKey });
  }

  revokeKey(id: string): Promise<void> {
    return deletion(this.client.keys.revoke(id));
  }

  putPlan(code: string, body: Body<'PUT', '/v1/plans/{code}'>, ifVersion: number): Promise<Plan> {
    return this.client.plans.put(code, body, { ifVersion });
  }

  putPrice(name: string, body: Body<'PUT', '/v1/prices/{name}'>, ifVersion: number): Promise<Price> {
    return this.client.prices.put(name, body, { ifVersion });
  }

  createWebhook(body: Body<'POST', '/v1/webhooks'>, idempotencyKey: string): Promise<{ secret: string }> {
    return this.client.webhooks.create(body, { idempotencyKey });
  }

  enableWebhook(id: string, enabled: boolean): Promise<Webhook> {
    return this.client.webhooks.update(id, { enabled });
  }

  changeWebhookSecret(id: string): Promise<{ secret: string }> {
    return this.client.webhooks.changeSecret(id);
  }

  sendWebhookNow(id: string): Promise<Webhook> {
    return this.client.webhooks.sendNow(id);
  }

  retryDelivery(webhook: string, id: string): Promise<Delivery> {
    return this.client.webhooks.retry(webhook, id);
  }

  deleteWebhook(id: string): Promise<void> {
    return deletion(this.client.webhooks.delete(id));
  }
}

/** What is gone already was deleted by an attempt whose answer was lost, or by a colleague. Either way it is done. */
async function deletion(call: Promise<void>): Promise<void> {
  try {
    await call;
  } catch (error) {
    if (!isLedgerError(error, 'not_found') && !isLedgerError(error, 'not_a_member')) throw error;
  }
}
