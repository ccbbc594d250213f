import type { Sql } from '@app/database';
import { type FactKind, type FactTypes, type Needs, type Payment, PAYMENT_FIELDS, paymentsOf } from '@app/domain';
import { readConsumptions, readEventsById, readPaidTopups, readPurchases } from '@app/journal';
import { type Owned, readGrantTerms, readMembers } from '@app/projections';
import { isUuid } from '../ids';
import { readPlanVersions } from '../plans/versions';
import { readPrices } from '../prices/versions';
import type { KnownFacts } from './known-facts';

type Keys = readonly Owned<{ id: string }>[];
type Found<Fact> = readonly [accountId: string, key: string, fact: Fact];

/** What is not shaped like a UUID names nothing, and the rules refuse it as unknown. */
const uuids = (keys: Keys): Keys => keys.filter(({ id }) => isUuid(id));

/** How each kind of fact is read: for all accounts at once, however many commands there are. */
const LOADERS: { readonly [Kind in FactKind]: (tx: Sql, keys: Keys) => Promise<Found<FactTypes[Kind]>[]> } = {
  plan: (tx, keys) => byName(keys, (codes) => readPlanVersions(tx, codes)),
  price: (tx, keys) => byName(keys, (names) => readPrices(tx, names)),

  async member(tx, keys) {
    const wanted = uuids(keys).map(({ account_id, id }) => ({ account_id, member_id: id }));
    return (await readMembers(tx, wanted)).map(({ account_id, ...member }) => [account_id, member.member_id, member]);
  },
  grant: async (tx, keys) =>
    (await readGrantTerms(tx, uuids(keys))).map(({ account_id, ...grant }) => [account_id, grant.id, grant]),
  event: async (tx, keys) =>
    (await readEventsById(tx, uuids(keys))).map((event) => [event.account_id, event.id, event]),
  consumption: async (tx, keys) =>
    (await readConsumptions(tx, uuids(keys))).map((fact) => [fact.event.account_id, fact.event.id, fact]),
  purchase: async (tx, keys) =>
    (await readPurchases(tx, uuids(keys))).map((fact) => [fact.event.account_id, fact.event.id, fact]),

  async payment(tx, keys) {
    const payments = keys.map(({ account_id, id }) => {
      const [field, category, reference] = JSON.parse(id) as Payment;
      return { account_id, field, category, reference };
    });
    const reading = PAYMENT_FIELDS.map((field) =>
      readPaidTopups(
        tx,
        field,
        payments.filter((payment) => payment.field === field),
      ),
    );
    const topups = (await Promise.all(reading)).flat();
    return topups.flatMap((topup) => paymentsOf(topup.data).map((key) => [topup.account_id, key, topup] as const));
  },
};

async function byName<Fact>(keys: Keys, read: (names: string[]) => Promise<Map<string, Fact>>): Promise<Found<Fact>[]> {
  const found = await read(keys.map(({ id }) => id));
  return keys.flatMap(({ account_id, id }) =>
    found.has(id) ? [[account_id, id, found.get(id) as Fact] as const] : [],
  );
}

/** The facts that accounts need and do not have yet. */
export class Wanted {
  readonly keys = new Map<FactKind, Owned<{ id: string }>[]>();
  readonly facts = new Map<string, KnownFacts>();

  get isEmpty(): boolean {
    return this.keys.size === 0;
  }

  add(account_id: string, facts: KnownFacts, needs: Needs): void {
    for (const kind in needs) {
      for (const id of needs[kind as FactKind] ?? []) {
        if (id == null || facts.has(kind as FactKind, id)) continue;
        // It stays so unless it is found.
        facts.set(kind as FactKind, id, undefined);
        const keys = this.keys.get(kind as FactKind) ?? [];
        this.keys.set(kind as FactKind, keys);
        keys.push({ account_id, id });
        this.facts.set(account_id, facts);
      }
    }
  }
}

/** The queries go out together. */
export async function loadFacts(tx: Sql, { keys, facts }: Wanted): Promise<void> {
  const loading = Array.from(keys, async ([kind, wanted]) => {
    for (const [accountId, key, fact] of await LOADERS[kind](tx, wanted)) facts.get(accountId)?.set(kind, key, fact);
  });
  await Promise.all(loading);
}
