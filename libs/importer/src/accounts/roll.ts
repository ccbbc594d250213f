import Big from 'big.js';
import { MAX_AMOUNT } from '@app/domain';
import { Faults } from '../faults';
import { quoted } from '../import-error';
import type { AccountsFileOptions } from '../options';
import { alikeNames } from '../rows/alike-names';
import { BadValue } from '../rows/bad-value';
import { Spool } from '../spool';
import { counted, grouped } from '../wording';
import type { AccountRow } from './row';

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const ADD_UP = 'To add its balances up, pass --repeats add';

/** `unread` has the cells that no field takes, which may tell two rows of one account apart. */
type RolledRow = AccountRow & { unread?: string };

/** The rows so far. An account may have several, one for each organization that it belongs to. */
export class Roll {
  readonly rows = new Spool<RolledRow>();
  /** The first rows of accounts whose balances were added up, with the sums. */
  private readonly sums = new Map<number, number>();
  /** The rows of each `id` and `external_id`. */
  private readonly byName = new Map<string, number | number[]>();
  /** The first row that names each organization. */
  private readonly organizations = new Map<string, string>();
  private readonly counts = { user: 0, organization: 0, membership: 0, balance: 0, allotment: 0 };
  private firstCopy: string | undefined;
  private credits = new Big(0);
  private planCredits: Big | undefined;

  constructor(private readonly repeats: AccountsFileOptions['repeats']) {}

  has(name: string): boolean {
    return this.byName.has(name);
  }

  at(index: number): AccountRow {
    const row = this.rows.at(index);
    return { ...row, balance: this.sums.get(index) ?? row.balance };
  }

  add(row: RolledRow): void {
    const names = [row.account.id, row.account.external_id].flatMap((name) => name ?? []);
    const earlier = [...new Set(names.flatMap((name) => this.byName.get(name) ?? []))];
    const [first] = earlier;
    if (first !== undefined)
      this.addAgain(
        row,
        first,
        earlier.map((index) => this.rows.at(index)),
      );

    const index = this.rows.length;
    // The name is copied, because a slice of the file's text would keep that whole piece in memory.
    for (const name of names)
      this.byName.set(Buffer.from(name).toString(), earlier.length === 0 ? index : [...earlier, index]);
    // An account's balance is its first row's.
    this.rows.push(first === undefined ? row : { ...row, balance: undefined, expires_at: undefined });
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

  /** A row may come again to join another organization, and its balance is then the same one. */
  private addAgain(row: RolledRow, index: number, earlier: RolledRow[]): void {
    const first = earlier[0] ?? row;
    const also = (other: AccountRow): string => `the account ${quoted(row.name)} is also on ${other.place}`;
    const twin = earlier.find(({ membership }) => membership?.organization === row.membership?.organization);
    if (!isSame(row.account, first.account) || (twin && !isSame(row.membership, twin.membership))) {
      throw new BadValue(`${also(twin ?? first)}, with other values`);
    }
    if (row.balance && row.expires_at !== first.expires_at) {
      throw new BadValue(`${also(first)}, with another expires_at. Bring these balances in as top-ups, with import`);
    }
    if (this.repeats === 'add' && (twin === first || (!twin && row.balance !== first.balance))) {
      return this.addUp(index, row.balance ?? 0);
    }
    if (row.balance !== first.balance) throw new BadValue(`${also(first)}, with another balance. ${ADD_UP}`);
    if (!twin || !row.balance || this.repeats !== undefined) return;
    if (row.unread !== twin.unread) {
      throw new BadValue(`${also(twin)}, with the same balance. ${ADD_UP}. To count it once, pass --repeats skip`);
    }
    this.firstCopy ??= `Warning: ${row.place} is a copy of ${twin.place}, and a balance counts once however often it is copied. ${ADD_UP}.`;
  }

  private addUp(index: number, balance: number): void {
    const before = this.at(index).balance ?? 0;
    if (before + balance > MAX_AMOUNT) throw new BadValue(`the balances add up to over the limit of ${MAX_AMOUNT}`);
    if (balance === 0) return;
    if (before === 0) this.counts.balance++;
    this.sums.set(index, before + balance);
    this.credits = this.credits.plus(balance);
  }

  /** The organizations that are not in the file, and so must be in the ledger. */
  outsideOrganizations(): string[] {
    return [...this.organizations.keys()].filter((name) => !this.byName.has(name));
  }

  warnings(): string[] {
    return [...alikeNames(this.byName), ...(this.firstCopy ? [this.firstCopy] : [])];
  }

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
