import type { Body } from '@app/client';
import { ACCOUNT_FIELDS, MAX_AMOUNT } from '@app/domain';
import type Big from 'big.js';
import { cellOf, type FileRow } from '../file/columns';
import { listColumns, type Vocabulary } from '../file/mapping';
import { quoted } from '../import-error';
import type { Conventions } from '../options';
import { BadValue, explaining } from '../rows/bad-value';
import { SCALE_ADVICE } from '../rows/figures';
import { currencyOf, isWhole, readDecimal } from '../rows/numbers';
import {
  accountName,
  count,
  flag,
  integer,
  jsonObject,
  MAX_NAME,
  money,
  readCell,
  readerOf,
  readText,
  time,
  UUID,
  type Reader,
} from '../rows/values';

export type NewAccount = Body<'POST', '/v1/accounts'>;
export type Allocation = Body<'PUT', '/v1/accounts/{account}/members/{member}'>;
type AutoReplenish = NonNullable<NewAccount['auto_replenish']>;

/** How a file of accounts writes its numbers, and how many credits one unit of them is. */
type Scaled = Conventions & { scale?: Big };

/** A row of a file of accounts that was understood. */
export interface AccountRow {
  place: string;
  /** Its `id`, or else its `external_id`. */
  name: string;
  account: NewAccount;
  balance?: number;
  expires_at?: string;
  /** Its `expires_at` is a merged cell's, which earlier releases took for empty. */
  hasMergedExpiry?: true;
  membership?: { organization: string; allocation: Allocation };
}

const DECLARED = Object.fromEntries(
  Object.entries(ACCOUNT_FIELDS).map(([field, kind]) => [field, readerOf(kind)]),
) as Record<keyof typeof ACCOUNT_FIELDS, Reader<unknown>>;

/** The domain's declaration gives these, and the compiler holds them to the request's fields. */
const READERS: Record<keyof NewAccount, Reader<unknown>> = {
  ...DECLARED,
  plan_credits_left: credits,
  overdraft_limit: credits,
  low_balance_threshold: credits,
  daily_limit: credits,
  id: accountId,
  external_id: externalId,
  auto_replenish: autoReplenish,
  alerts,
};

/** A column that merely has such a name was no field to an earlier release, and is none now. */
const MAPPED_ONLY = ['discount_percent', 'alerts'];

const REPLENISH_READERS: Record<keyof AutoReplenish, Reader<unknown>> = {
  threshold: credits,
  amount: (value, conventions) => integer(1, MAX_AMOUNT)(credits(value, conventions), conventions),
  max_per_period: count,
  max_at_once: integer(1, 100),
  paid: money,
};

const ALLOCATION_READERS: Record<Exclude<keyof Allocation, 'effective'>, Reader<unknown>> = {
  monthly_limit: credits,
  daily_limit: credits,
  rollover_enabled: flag,
};

const replenishField = (part: string): string => `auto_replenish.${part}`;
const REPLENISH_FIELDS = Object.keys(REPLENISH_READERS).map(replenishField);
const ofKind = (wanted: string): string[] =>
  Object.entries(ACCOUNT_FIELDS).flatMap(([field, kind]) => (kind === wanted ? field : []));

export const ACCOUNT_VOCABULARY: Vocabulary = {
  named: [
    ...new Set([
      ...Object.keys(READERS).filter((field) => !MAPPED_ONLY.includes(field)),
      ...REPLENISH_FIELDS,
      'balance',
      'expires_at',
      'organization',
      ...Object.keys(ALLOCATION_READERS),
    ]),
  ],
  mappedOnly: MAPPED_ONLY,
  aliases: { account_id: 'id', account_name: 'name', account_email: 'email' },
  lastResorts: {},
  essential: ['id', 'external_id'],
  marksOfRow: ['id', 'external_id'],
  rivals: [],
  numbers: [...ofKind('integer'), ...REPLENISH_FIELDS, 'balance', 'monthly_limit'],
  times: [...ofKind('time'), 'expires_at'],
  figures: ['balance', 'plan_credits_left'],
  lacking: (names) =>
    `there is no id or external_id among ${listColumns(names)}. Name it with --map external_id=COLUMN`,
};

export function readAccountRow(row: FileRow, conventions: Scaled): AccountRow {
  const read = <T>(field: string, reader: Reader<T>): T | undefined => readCell(row, field, reader, conventions);
  const readAll = (readers: Record<string, Reader<unknown>>, fieldOf = (name: string) => name): object =>
    Object.fromEntries(
      Object.entries(readers)
        .map(([name, reader]) => [name, read(fieldOf(name), reader)] as const)
        .filter(([, value]) => value !== undefined),
    );

  const account: NewAccount = readAll(READERS);
  const name = account.id ?? account.external_id;
  if (name == null) throw new BadValue('the row has neither an id nor an external_id');
  if (account.plan_credits_left !== undefined && account.plan === undefined) {
    throw new BadValue('plan_credits_left needs a plan');
  }
  const replenishing = { ...account.auto_replenish, ...readAll(REPLENISH_READERS, replenishField) };
  if (Object.keys(replenishing).length > 0) {
    const { threshold, amount } = replenishing;
    if (threshold === undefined || amount === undefined)
      throw new BadValue('auto_replenish needs a threshold and an amount');
    account.auto_replenish = { ...replenishing, threshold, amount };
  }

  const balance = read('balance', balanceOf) || undefined;
  const expires_at = read('expires_at', time);
  const hasMergedExpiry = row.merged?.includes(row.layout.fields.get('expires_at') ?? -1) || undefined;
  const understood = {
    place: row.place,
    name,
    account,
    balance,
    expires_at: balance ? expires_at : undefined,
    hasMergedExpiry,
  };
  const organization = read('organization', accountName);
  if (organization === undefined) {
    if (cellOf(row, 'monthly_limit') === undefined) return understood;
    throw new BadValue('monthly_limit caps a member, and the row names no organization');
  }
  if (account.kind === 'organization') throw new BadValue('an organization cannot be a member of another');
  // In a member's row, the daily limit is that of the membership.
  delete account.daily_limit;
  return { ...understood, membership: { organization, allocation: readAll(ALLOCATION_READERS) } };
}

function accountId(value: unknown): string {
  if (typeof value === 'string' && UUID.test(value)) return value.toLowerCase();
  throw new BadValue('is not a UUID. If it is your own name for the account, pass --map external_id=COLUMN');
}

function externalId(value: unknown): string {
  const text = readText(value, MAX_NAME);
  if (UUID.test(text)) throw new BadValue('is shaped like a UUID. To make it the id, pass --map id=COLUMN');
  return text;
}

function credits(value: unknown, { decimal, scale }: Scaled): number {
  const number = readDecimal(value, decimal).times(scale ?? 1);
  if (isWhole(number)) return count(number.toFixed(), {});
  if (scale) throw new BadValue(`comes to ${number.toFixed()} credits, which is not whole. Pass a larger --scale`);
  throw new BadValue(`is not a whole number. ${SCALE_ADVICE}`);
}

function balanceOf(value: unknown, conventions: Scaled): number {
  const { currency, hasDecimals } = currencyOf(value);
  if (currency && hasDecimals && !conventions.scale) throw new BadValue(`is money, not credits. ${SCALE_ADVICE}`);
  if (readDecimal(value, conventions.decimal).gte(0)) return credits(value, conventions);
  throw new BadValue('is a debt. Open the account with none, and book the debt with "import --overdraw"');
}

function autoReplenish(value: unknown, conventions: Conventions): Partial<AutoReplenish> | undefined {
  if (/^(false|no)$/i.test(String(value))) return undefined;
  const parts = Object.entries(jsonObject(value, '{"threshold": 500, "amount": 5000}')).filter(
    ([, part]) => part !== null,
  );
  return Object.fromEntries(
    parts.map(([name, part]) => {
      if (!Object.hasOwn(REPLENISH_READERS, name)) throw new BadValue(`has the unknown field ${quoted(name)}`);
      const reader = REPLENISH_READERS[name as keyof AutoReplenish];
      return [name, explaining(`has the ${name}`, part, () => reader(part, conventions))];
    }),
  );
}

function alerts(value: unknown, conventions: Conventions): NewAccount['alerts'] {
  const example = '{"used_percents": [80], "days_before_expiry": 7}';
  const { used_percents: percents, days_before_expiry: days, ...others } = jsonObject(value, example);
  const isList = percents == null || (Array.isArray(percents) && percents.length <= 5);
  if (!isList || Object.keys(others).length > 0) throw new BadValue(`is not like ${example}, with up to 5 percents`);
  return {
    used_percents: (percents as unknown[] | null)?.map((percent) => integer(1, 100)(percent, conventions)),
    days_before_expiry: days == null ? undefined : integer(1, 90)(days, conventions),
  };
}
