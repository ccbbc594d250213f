import { currencyCoded } from '@app/currencies';
import { type Day, DAY, dayOf, plus, plusMonths } from '@app/domain';
import { firstInstant, type RevenueRow } from '@app/projections';
import { NotUnderstood } from '../fault';

/** As the client gives it: a figure is a bigint only past 2^53. */
type Row = { readonly [Name in keyof RevenueRow]: RevenueRow[Name] extends bigint ? bigint | number : string };

const DEFERRED = 'liabilities:deferred-revenue';
const CLEARING = 'assets:payments-clearing';

/** Where each figure goes, and whether it is a debit or a credit there. Deferred revenue takes the other side. */
const POSTINGS = [
  { figure: 'paid', account: CLEARING, sign: 1n },
  { figure: 'reversed', account: CLEARING, sign: -1n },
  { figure: 'earned', account: 'income:credits', sign: -1n },
  { figure: 'expired', account: 'income:breakage', sign: -1n },
  { figure: 'adjusted', account: 'income:adjustments', sign: -1n },
] as const;

const ACCOUNTS = [...new Set([DEFERRED, ...POSTINGS.map(({ account }) => account)])].sort();

/** The revenue report's monthly rows as an hledger journal: a transaction each, which asserts the month's closing. */
export async function* asHledger(rows: AsyncIterable<Row>): AsyncGenerator<string> {
  const declared = new Set<string>();
  // Held back until the ledger has answered, so that a refused export writes nothing.
  let text = ACCOUNTS.map((account) => `account ${account}\n`).join('');
  for await (const row of rows) {
    if (!declared.has(row.currency)) text += `\n${declaration(row.currency)}\n`;
    declared.add(row.currency);
    yield `${text}\n${transaction(row)}\n`;
    text = '';
  }
  yield text;
}

/** The point must be there even with no digits after it, and settles that 1.000 KWD is one dinar. */
function declaration(currency: string): string {
  return `commodity 1000.${'0'.repeat(placesOf(currency))} ${currency}`;
}

function transaction(row: Row): string {
  const posting = (account: string, amount: bigint): string =>
    `    ${account.padEnd(DEFERRED.length)}  ${money(amount, row.currency).padStart(16)}`;
  const [opening, closing] = [BigInt(row.opening), BigInt(row.closing)];
  return [
    `${lastDayOf(row.key)} Prepaid credits, ${row.key.slice(0, 7)}`,
    ...POSTINGS.filter(({ figure }) => BigInt(row[figure]) !== 0n).map(
      ({ figure, account, sign }) => `${posting(account, sign * BigInt(row[figure]))}  ; ${figure}`,
    ),
    `${posting(DEFERRED, opening - closing)} = ${money(-closing, row.currency)}`,
  ].join('\n');
}

function money(minorUnits: bigint, currency: string): string {
  const places = placesOf(currency);
  const digits = (minorUnits < 0n ? -minorUnits : minorUnits).toString().padStart(places + 1, '0');
  const number = places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
  return `${minorUnits < 0n ? '-' : ''}${number} ${currency}`;
}

function placesOf(currency: string): number {
  const places = currencyCoded(currency)?.digits;
  if (places !== undefined) return places;
  throw new NotUnderstood(`This release does not know the minor unit of ${JSON.stringify(currency)}.`);
}

function lastDayOf(month: Day): Day {
  return dayOf(plus(plusMonths(firstInstant(month), 1), -DAY));
}
