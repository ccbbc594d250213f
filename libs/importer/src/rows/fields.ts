import { COMMAND_FIELDS, COUNT_FIELDS, type EntryType, type FieldKind, type Given } from '@app/domain';
import { listColumns, type Vocabulary } from '../file/mapping';
import { asArgument } from '../import-error';
import type { ReadOptions } from '../options';
import { accountName, integer, MAX_NAME, readerOf, text, type CellKind, type Reader } from './values';

const MAX_TEXT = 1000;
export const NAME_THE_ACCOUNT =
  'Name its column with --map account=COLUMN, or give one for the whole file with --account';

type Declared = typeof COMMAND_FIELDS;
type Merged<Union> = (Union extends unknown ? (part: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** The body of any of the five commands. */
export type Body = Merged<{ [T in EntryType]: Given<Declared[T]> }[EntryType]> & {
  readonly member?: string;
};

/**
 * The fields that are read from a column of the same name. This list is closed: a column with any other name has gone
 * into metadata, and so into the identity of rows that are already in.
 */
// prettier-ignore
const NAMED: readonly string[] = [
  'id', 'account', 'type', 'amount', 'delta', 'occurred_at', 'reason', 'metadata',
  'category', 'expires_at', 'priority', 'stripe_invoice_id',
  'member', 'asset_id', 'agent_id', 'agent_name', 'agent_type', 'source', 'provider', 'model', 'conversation_id',
  'description', 'input_tokens', 'cached_input_tokens', 'output_tokens', 'tool_call_count',
  'entry_id', 'grant_id',
] satisfies (keyof Body | 'id' | 'account' | 'type')[];

/** The columns that can say how many credits a row is for. */
export const SIZE_FIELDS = ['delta', 'amount', 'debit', 'credit', 'cost'];

/** The other ways in which a file may count a model's input. */
export const CACHE_FIELDS = [
  'uncached_input_tokens',
  'cache_write_tokens',
  'cache_write_5m_tokens',
  'cache_write_1h_tokens',
];
export const COUNTS = [...new Set([...Object.keys(COUNT_FIELDS), ...CACHE_FIELDS])];

/** Where a field has limits or spellings that its kind does not tell. */
const OWN_READERS: Partial<Record<keyof Body, Reader<unknown>>> = {
  reason: text(MAX_TEXT),
  description: text(MAX_TEXT),
  priority: integer(0, 100),
  // These may be the id of another row.
  entry_id: text(MAX_NAME),
  grant_id: text(MAX_NAME),
};

type FieldOfKind<Kind> = {
  [T in EntryType]: { [Name in keyof Declared[T]]: Declared[T][Name] extends Kind ? Name : never }[keyof Declared[T]];
}[EntryType];

/** `readRow` puts these together from a whole row. A new field of such a kind fails to compile until it is one of them. */
const ASSEMBLED: Record<FieldOfKind<Exclude<FieldKind, CellKind>>, true> = { metadata: true, cost: true };

function readersOf(type: EntryType): Map<string, Reader<unknown>> {
  const readers = new Map<string, Reader<unknown>>(type === 'consume' ? [['member', accountName]] : []);
  for (const [field, kind] of Object.entries<FieldKind>(COMMAND_FIELDS[type])) {
    if (Object.hasOwn(ASSEMBLED, field) || SIZE_FIELDS.includes(field)) continue;
    readers.set(field, OWN_READERS[field as keyof Body] ?? readerOf(kind as CellKind));
  }
  return readers;
}

/** For each command, the fields that a cell gives by itself. They follow the domain's declaration. */
export const READERS: Record<EntryType, ReadonlyMap<string, Reader<unknown>>> = {
  topup: readersOf('topup'),
  consume: readersOf('consume'),
  refund: readersOf('refund'),
  adjustment: readersOf('adjustment'),
  expiry: readersOf('expiry'),
};

const KINDS = new Map(
  Object.keys(READERS).flatMap((type) => Object.entries<FieldKind>(COMMAND_FIELDS[type as EntryType])),
);
const ofKind = (wanted: FieldKind): string[] => [...KINDS].flatMap(([field, kind]) => (kind === wanted ? field : []));

/** The fields that `--map` or a ledger's export must bring in. */
export const LATER_FIELDS = [...KINDS.keys()].filter((field) => !NAMED.includes(field));

/** With a price for the whole file, it needs no column of amounts. */
export function entryVocabulary(options: ReadOptions): Vocabulary {
  const isPriced = options.price !== undefined;
  return {
    named: NAMED,
    mappedOnly: [
      ...new Set([
        'debit',
        'credit',
        ...LATER_FIELDS,
        ...CACHE_FIELDS,
        'paid.amount',
        'paid.currency',
        'quantities.',
        'labels.',
      ]),
    ],
    aliases: {
      account_id: 'account',
      credits_deducted_cents: 'amount',
      credits_consumed: 'amount',
      created_at: 'occurred_at',
      timestamp: 'occurred_at',
      model_id: 'model',
      query_summary: 'description',
      idempotency_key: 'id',
    },
    lastResorts: {
      credits_deducted: 'amount',
      total_credits_deducted: 'amount',
      total_credits_deducted_cents: 'amount',
    },
    essential: isPriced ? [] : [...SIZE_FIELDS, 'price', 'entry_id', 'grant_id'],
    marksOfRow: SIZE_FIELDS,
    rivals: ['amount', 'delta', 'debit', 'credit'],
    numbers: [...ofKind('integer'), ...SIZE_FIELDS, ...CACHE_FIELDS, 'paid', 'paid.amount', 'quantities.'],
    times: ofKind('time'),
    figures: [...SIZE_FIELDS, ...COUNTS, 'quantities', 'quantities.', 'paid', 'paid.'],
    lacking: (names, fields) => lacking(names, fields, options),
  };
}

/** Names all that a header lacks, so that one more run can be the last. */
function lacking(names: readonly string[], fields: readonly string[], { price, account }: ReadOptions): string {
  const columns = listColumns(names);
  const time = fields.includes('occurred_at')
    ? undefined
    : names.find((name) => /\b(date|day|time)\b|_(at|date|time)$/i.test(name));
  return [
    price === undefined
      ? `there is no amount or delta column among ${columns}. Name it with --map amount=COLUMN, ` +
        'and add --scale N if it holds money. If the file has no header line, add one'
      : `nothing among ${columns} can be priced. Name what is counted, as in --map input_tokens=COLUMN`,
    ...(account === undefined && !fields.includes('account')
      ? [`there is no account either. ${NAME_THE_ACCOUNT}`]
      : []),
    ...(time === undefined
      ? []
      : [`if the rows have their times in a column, name it too: --map occurred_at=${asArgument(time)}`]),
  ].join('\n');
}
