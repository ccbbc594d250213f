import type { Connection } from './connection';
import type { Service } from './service';

export const ACCOUNTS = 10_000;
export const BATCH = 500;
/** The organization that makes a tenth of the history, so that reads of one account grow with the ledger too. */
export const BUSY = 'busy';

const NINETY_DAYS = 90 * 86_400_000;

/** How many accounts there are, and how many of them are members of `BUSY`. */
export interface Size {
  readonly accounts: number;
  readonly members: number;
}

export function pick(count: number): number {
  return Math.floor(Math.random() * count);
}

export function anyAccount(accounts = ACCOUNTS): string {
  return `account-${pick(accounts)}`;
}

export function anyBatch(fields: object = { amount: 3 }, accounts = ACCOUNTS): object[] {
  return Array.from({ length: BATCH }, () => ({ account: anyAccount(accounts), ...fields }));
}

export async function open(on: Connection, external_id: string, fields?: object): Promise<void> {
  await on.send({ method: 'POST', path: '/v1/accounts', body: { external_id, ...fields } });
  await on.send({ method: 'POST', path: `/v1/accounts/${external_id}/topups`, body: { amount: 1e12 } });
}

export function openAccounts(service: Service, from = 0, to = ACCOUNTS): Promise<void> {
  return service.repeat(to - from, 64, (on, n) =>
    open(on, `account-${from + n}`, { name: `Customer ${from + n}`, email: `${from + n}@example.com` }),
  );
}

export async function openOrganization(service: Service, name: string, members: number): Promise<void> {
  await service.repeat(1, 1, (on) => open(on, name, { kind: 'organization' }));
  await addMembers(service, name, members);
}

export function addMembers(service: Service, name: string, members: number): Promise<void> {
  return service.repeat(members, 64, (on, n) =>
    on.send({ method: 'PUT', path: `/v1/accounts/${name}/members/account-${n}`, body: { monthly_limit: 1e9 } }),
  );
}

/** Adds consumptions spread evenly over the last 90 days. `BUSY` has 3 agents and 3 models. */
export function addHistory(service: Service, events: number, { accounts, members }: Size): Promise<void> {
  const start = Date.now() - NINETY_DAYS;
  const consumption = (n: number): object => ({
    amount: 1 + pick(100),
    occurred_at: new Date(start + (NINETY_DAYS * n) / events).toISOString(),
    ...(n % 10 === 0
      ? { account: BUSY, member: anyAccount(members), agent_id: `agent-${pick(3)}`, model: `model-${pick(3)}` }
      : { account: anyAccount(accounts) }),
  });
  return service.repeat(events / BATCH, 4, (on, batch) =>
    service.consumeAll(
      on,
      Array.from({ length: BATCH }, (_, n) => consumption(batch * BATCH + n)),
    ),
  );
}
