import { createPostgres, createStandby, debianPostgres, type Postgres } from './postgres';
import { startProxy } from './proxy';

export type Pair = Awaited<ReturnType<typeof createPair>>;

/** A PostgreSQL 15 primary and its synchronous standby, which can fail over again and again. */
export async function createPair() {
  const first = await createPostgres(debianPostgres());
  const standby = await createStandby(debianPostgres(), first);
  const readAddress = await startProxy(standby.url);

  const pair = {
    primary: first as Postgres,
    standby,
    /** Leads to whichever is the standby. */
    readUrl: readAddress.url,
    /** Once the primary is dead. Until `addStandby`, commits wait for nobody. */
    async promote() {
      await pair.standby.set('synchronous_standby_names', '');
      expect(await pair.standby.sql('SELECT pg_promote() AS promoted')).toEqual([{ promoted: true }]);
      await pair.primary.remove();
      pair.primary = pair.standby;
    },
    async addStandby() {
      pair.standby = await createStandby(debianPostgres(), pair.primary);
      readAddress.moveTo(pair.standby.url);
      readAddress.cutAll();
    },
    async remove() {
      await readAddress.close();
      await pair.standby.remove();
      await pair.primary.remove();
    },
  };
  return pair;
}
