import { createKey, openAccount } from '../api/calls';
import type { Ledger } from '../support';

export type TestOrganization = Awaited<ReturnType<typeof openOrganization>>;

/** An organization, with a key of its own that may read and allocate. */
export async function openOrganization(ledger: Ledger, fields: Record<string, any> = {}) {
  const account = await openAccount(ledger, { kind: 'organization', ...fields });
  const { api } = await createKey(ledger, ['credits:read', 'credits:write'], { account: account.id });
  return {
    ...account,
    api,
    /** A new user who has joined on these terms. */
    async addMember(allocation: object = {}, user: Record<string, any> = {}) {
      const member = await openAccount(ledger, user);
      await ledger.api.put(`${account.path}/members/${member.id}`).send(allocation).expect(200);
      return member;
    },
    /** The answer of a route under /v1/credits/. */
    ask: async (route: string, query: object = {}) =>
      (await api.get(`/v1/credits/${route}`).query(query).expect(200)).body,
  };
}
