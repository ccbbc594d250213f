import { cellOf, type FileRow } from '../file/columns';
import { quoted } from '../import-error';
import { externalIdOf, extraOf, sequenceOf } from './ledger-export';
import type { Row } from './row';

/** What entries cannot bring along, in the order in which a warning gives it. */
const CAUSES = {
  partial: 'its first entries are not in the file',
  plan: 'its plan is not set, so nothing is refilled or rolled over',
  restricted: 'its entries arrive without their prices, so restricted credits pay only for the models that they name',
  replenish: 'its auto-replenish is not set',
  ended: 'a grant that has ended arrives with no end, so credits are spent and expire in another order',
  hold: 'its holds are not made again, so their captures may draw on other grants',
  debt: 'it was in debt, and with no overdraft that spending is refused (--overdraw books consumptions)',
};
type Cause = keyof typeof CAUSES;

/** What a ledger's export shows of its accounts. */
export class ExportedAccounts {
  /** The time of the latest entry. */
  end = 0;
  readonly externalIds = new Map<string, string>();
  private readonly causes = new Map<string, Set<Cause>>();
  private readonly soonestEnds = new Map<string, number>();
  private readonly startingAtOne = new Set<string>();

  /** Takes an entry as the file has it, and as it was understood. */
  add(entry: FileRow, { account, type, body }: Row): void {
    this.end = Math.max(this.end, body.occurred_at === undefined ? 0 : Date.parse(body.occurred_at));
    const externalId = externalIdOf(entry);
    if (externalId !== undefined) this.externalIds.set(account, externalId);

    const causes = this.causes.get(account) ?? new Set();
    this.causes.set(account, causes);
    if (sequenceOf(entry) === 1) this.startingAtOne.add(account);
    const category = cellOf(entry, 'category');
    if (category === 'plan' || category === 'replenish') causes.add(category);
    if (category === 'daily' || category === 'weekly') causes.add('plan');
    if (body.only_for !== undefined) causes.add('restricted');
    if (extraOf(entry, 'hold_id') !== undefined) causes.add('hold');

    const spends = type === 'consume' ? !body.overdraw && !body.settled : (body.delta ?? 0) < 0 && !body.entry_id;
    if (spends && /^[-−(]/.test(String(extraOf(entry, 'balance_after')))) causes.add('debt');
    if (body.expires_at === undefined) return;
    this.soonestEnds.set(account, Math.min(this.soonestEnds.get(account) ?? Infinity, Date.parse(body.expires_at)));
  }

  /** Names each account that will not come out as it was. */
  warnings(): string[] {
    const lines = [...this.causes].flatMap(([account, seen]) => {
      const causes = new Set(seen);
      if (!this.startingAtOne.has(account)) causes.add('partial');
      if ((this.soonestEnds.get(account) ?? Infinity) <= this.end) causes.add('ended');
      const externalId = this.externalIds.get(account);
      const name = externalId === undefined ? account : `${quoted(externalId)} (${account})`;
      const why = Object.entries(CAUSES).flatMap(([cause, text]) => (causes.has(cause as Cause) ? text : []));
      return why.length > 0 ? `Warning: the account ${name} will differ from the one exported: ${why.join('; ')}.` : [];
    });
    return [
      "This is a ledger's export. Only its entries go in, not names, terms, members or holds that are still open. " +
        'To move a whole ledger, restore a backup.',
      ...lines,
    ];
  }
}
