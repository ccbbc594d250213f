import Big from 'big.js';
import { isDeepStrictEqual } from 'node:util';
import { Faults } from '../faults';
import { filled } from '../file/columns';
import { bare, listColumns } from '../file/mapping';
import { withTable, type Table } from '../file/table';
import { quoted } from '../import-error';
import type { FileOptions, Note } from '../options';
import { BadValue } from '../rows/bad-value';
import { withConventions } from '../rows/conventions';
import { eachRow, type Pass } from '../rows/each-row';
import { Spool } from '../spool';
import { counted, grouped } from '../wording';
import { ACCOUNT_VOCABULARY, readAccountRow, type AccountRow } from './row';

const NAMES_SHOWN = 20;

/** A file of accounts that was checked whole. Its rows wait on disk. */
export interface AccountsPlan {
  rowCount: number;
  row(index: number): AccountRow;
  rows(): Generator<AccountRow & { index: number }>;
  notes: readonly string[];
  summary: readonly string[];
  close(): void;
}

/** Reads and checks a whole file of accounts, with no server. Throws `ImportError` if any of it is not understood. */
export async function planAccounts(
  path: string,
  options: FileOptions = {},
  onProgress?: (rows: number) => void,
): Promise<AccountsPlan> {
  const notes = new Set<string>();
  const note: Note = (text) => notes.add(text);
  const { rows, summary } = await withTable(path, options, ACCOUNT_VOCABULARY, note, (table) =>
    withConventions(table, options, async (conventions, surveyed) => {
      const roll = new Roll();
      try {
        await fill(roll, table, { conventions, surveyed, note, onProgress });
        return { rows: roll.rows, summary: roll.summary() };
      } catch (error) {
        roll.rows.close();
        throw error;
      }
    }),
  );
  return {
    rowCount: rows.length,
    row: (index) => rows.at(index),
    *rows() {
      for (let index = 0; index < rows.length; index++) yield { ...rows.at(index), index };
    },
    notes: [...notes],
    summary,
    close: () => rows.close(),
  };
}

async function fill(roll: Roll, table: Table, pass: Pass): Promise<void> {
  const unread = new Set<string>();
  const faults = await eachRow(table, ['balance'], pass, (row) => {
    roll.add(readAccountRow(row, pass.conventions));
    for (const index of row.layout.extras.values()) {
      const name = row.layout.names[index] ?? '';
      const isNews = unread.size < NAMES_SHOWN && filled(row.values[index]) !== undefined;
      if (isNews && !table.mapping.kept.has(bare(name))) unread.add(name);
    }
  });
  faults.throwAny();
  roll.checkOrganizations();
  if (unread.size > 0) {
    pass.note(
      `An account has no field for ${listColumns([...unread])}. To read a column, name it with --map FIELD=COLUMN.`,
    );
  }
}

/** The rows so far. An account may have several, one for each organization that it belongs to. */
class Roll {
  readonly rows = new Spool<AccountRow>();
  /** The rows of each `id` and `external_id`. */
  private readonly byName = new Map<string, number | number[]>();
  /** The first row that names each organization. */
  private readonly organizations = new Map<string, string>();
  private readonly counts = { user: 0, organization: 0, membership: 0, balance: 0, allotment: 0 };
  private credits = new Big(0);
  private planCredits: Big | undefined;

  add(row: AccountRow): void {
    const names = [row.account.id, row.account.external_id].flatMap((name) => name ?? []);
    const earlier = [...new Set(names.flatMap((name) => this.byName.get(name) ?? []))];
    for (const index of earlier) checkSameAccount(row, this.rows.at(index));

    const index = this.rows.length;
    // The name is copied, because a slice of the file's text would keep that whole piece in memory.
    for (const name of names)
      this.byName.set(Buffer.from(name).toString(), earlier.length === 0 ? index : [...earlier, index]);
    this.rows.push(row);
    if (row.membership) {
      this.counts.membership++;
      if (!this.organizations.has(row.membership.organization))
        this.organizations.set(row.membership.organization, row.place);
    }
    if (earlier.length > 0) return;
    const { kind, plan, plan_credits_left } = row.account;
    this.counts[kind ?? 'user']++;
    if (row.balance) this.counts.balance++;
    this.credits = this.credits.plus(row.balance ?? 0);
    if (plan_credits_left != null) this.planCredits = new Big(plan_credits_left).plus(this.planCredits ?? 0);
    else if (plan != null) this.counts.allotment++;
  }

  /** One that is not in the file must be in the ledger. */
  checkOrganizations(): void {
    const faults = new Faults();
    for (const [name, place] of this.organizations) {
      const [index] = [this.byName.get(name) ?? []].flat();
      const row = index === undefined ? undefined : this.rows.at(index);
      if (row && row.account.kind !== 'organization') {
        faults.add(place, `the organization ${quoted(name)} is a user. Give it the kind organization, on ${row.place}`);
      }
    }
    faults.throwAny();
  }

  summary(): string[] {
    const { user, organization, membership, balance, allotment } = this.counts;
    return [
      `accounts: ${counted(user, 'user')}, ${counted(organization, 'organization')}, ${counted(membership, 'membership')}`,
      `balances: ${counted(balance, 'top-up')}, ${grouped(this.credits)} credits`,
      ...(this.planCredits ? [`left of plans: ${grouped(this.planCredits)} credits`] : []),
      ...(allotment > 0 ? [`whole allotments: ${counted(allotment, 'account')} with no plan_credits_left`] : []),
    ];
  }
}

function checkSameAccount(row: AccountRow, earlier: AccountRow): void {
  const withoutMembership = ({ account, balance, expires_at }: AccountRow): string =>
    JSON.stringify([account, balance, expires_at]);
  const joinsAnother = row.membership?.organization !== earlier.membership?.organization;
  if (withoutMembership(row) === withoutMembership(earlier)) {
    if (joinsAnother || isDeepStrictEqual(row.membership, earlier.membership)) return;
  }
  throw new BadValue(`the account ${quoted(row.name)} is also on ${earlier.place}, with other values`);
}
