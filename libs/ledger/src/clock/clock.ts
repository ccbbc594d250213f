import { CLOCK, Database, type Sql } from '@app/database';
import { type Instant, refuse } from '@app/domain';
import { Settings, UserError } from '@app/settings';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { notFound, Refused } from '../refused';

/** The ledger's clock. It is the database's, so that replicas agree on it; in a sandbox it can be stopped. */
@Injectable()
export class Clock implements OnModuleInit {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /** The first start makes a database a sandbox or a real ledger, for good. */
  async onModuleInit(): Promise<void> {
    const { sandbox } = this.settings;
    const { reads, writes } = this.database;
    const stored = async (): Promise<boolean | undefined> =>
      (await reads.query<{ sandbox: boolean }>('SELECT sandbox FROM ledger'))[0]?.sandbox;
    // A later start writes nothing, so that it can serve reads while the database takes no commits.
    if ((await stored()) === undefined) {
      await writes.query('INSERT INTO ledger (sandbox) VALUES ($1) ON CONFLICT DO NOTHING', [sandbox]);
    }
    if ((await stored()) === sandbox) return;
    throw new UserError(
      sandbox
        ? 'LEDGER_SANDBOX is true, but this database is a real ledger. A sandbox needs a new database.'
        : 'This database is a sandbox, so it needs LEDGER_SANDBOX=true. A real ledger needs a new database.',
    );
  }

  now(): Promise<Instant> {
    return readNow(this.database.reads);
  }

  async stopAt(instant: Instant): Promise<void> {
    if (!this.settings.sandbox) throw notFound('sandbox clock: this ledger is not a sandbox');
    await this.database.writes.transaction(async (tx) => {
      await tx.query('SELECT 1 FROM ledger FOR UPDATE');
      const now = await readNow(tx);
      if (instant < now && (await tx.query('SELECT 1 FROM accounts LIMIT 1')).length > 0) {
        throw new Refused(refuse('clock_backwards', `Accounts exist, so the clock cannot go back from ${now}`));
      }
      await tx.query('UPDATE ledger SET stopped_at = $1', [instant]);
      // Plans that were set up before the clock went back must not lie in its future.
      await tx.query('UPDATE plan_versions SET changed_at = $1 WHERE changed_at > $1', [instant]);
    });
  }
}

export async function readNow(sql: Sql): Promise<Instant> {
  const [clock] = await sql.query<{ now: Instant }>(`SELECT now FROM ${CLOCK}`);
  if (!clock) throw new Error('The clock gave no time');
  return clock.now;
}
