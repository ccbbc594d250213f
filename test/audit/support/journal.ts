import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { APPEND_ONLY_TABLES, type KeptCheckpoint, verifyFile } from '@app/audit';
import { Database, insertAll, type Pool, type Shards } from '@app/database';
import { postingsFor } from '@app/domain';
import { append, FIRST_CHECKPOINT, hashOf, nextCheckpoint, recordChange, seal } from '@app/journal';
import type { Ledger } from '../../support';

const fixture = (name: string): string => readFileSync(join(__dirname, '../fixtures', name), 'utf8');
export const FROZEN_FILE = join(__dirname, '../fixtures/journal-schema-1.jsonl');

export const parseLines = (text: string): any[] =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
export const asLines = (events: any[]): string => events.map((event) => `${JSON.stringify(event)}\n`).join('');
export const frozenEvents = (schema = 1): any[] => parseLines(fixture(`journal-schema-${schema}.jsonl`));
/** The change log that goes with a frozen export. That of schema 1 has none. */
export const frozenChanges = (schema = 2): any[] => parseLines(fixture(`changes-schema-${schema}.jsonl`));

export function checkpointOf(events: any[]) {
  return events.reduce((checkpoint, event) => nextCheckpoint(checkpoint, event.hash), FIRST_CHECKPOINT);
}

/** What someone who owns the database would do after an edit: number the events afresh and recompute every hash. */
export function rehashed(events: any[]): any[] {
  const heads = new Map<string, any>();
  return events.map(({ position: _position, hash: _hash, ...event }, index) => {
    const head = heads.get(event.account_id);
    const content = { ...event, version: (head?.version ?? 0) + 1, previous_hash: head?.hash ?? null };
    const forged = { position: index + 1, ...content, hash: hashOf(content) };
    heads.set(event.account_id, forged);
    return forged;
  });
}

/** A forger's next step: make each entry's postings, sequence and balance follow from its delta. */
export function mended(events: any[]): any[] {
  const heads = new Map<string, { sequence: number; balance: number; moved: number }>();
  return events.map((event) => {
    const { account_id, data } = event;
    const { sequence, balance, moved } = heads.get(account_id) ?? { sequence: 0, balance: 0, moved: 0 };
    if (!data.postings)
      return 'balance' in data ? { ...event, data: { ...data, balance: data.balance + moved } } : event;

    const other = data.postings.find(({ ledger_account }: any) => !ledger_account.startsWith('wallet:')).ledger_account;
    const after = balance + data.delta;
    // A signal's balance leaves out what is scheduled, so it moves as far as the whole balance has.
    const head = { sequence: sequence + 1, balance: after, moved: after - (data.balance_after ?? after - moved) };
    heads.set(account_id, head);
    const postings = postingsFor(account_id, other, data.delta);
    return { ...event, data: { ...data, postings, sequence: head.sequence, balance_after: head.balance } };
  });
}

/** Numbers changes afresh, and recomputes every hash. */
export function rechained(changes: any[]): any[] {
  let previous_hash: string | null = null;
  return changes.map(({ hash: _hash, ...change }, index) => {
    const content = { ...change, number: index + 1, previous_hash };
    previous_hash = hashOf(content);
    return { ...content, hash: previous_hash };
  });
}

/** Checks events, and the changes if there are any, as exports of them. */
export function verifyLines(events: any[], changes?: any[], checkpoint?: KeptCheckpoint) {
  const file = (lines: any[]) => Readable.from([Buffer.from(asLines(lines))]);
  return verifyFile(file(events), { changes: changes && file(changes), checkpoint });
}

/** A pool that knows the ledger's shards. */
export async function openPool(url: string): Promise<Pool> {
  const database = new Database({ url });
  await database.shards.refresh();
  return Object.create(database.background, { close: { value: () => database.close() } });
}

/** Stores events with no read models, and seals all but the last `unsealed` of them, in their order. */
export async function storeEvents(pool: Pool, events: any[], unsealed = 0): Promise<void> {
  const shards = await Promise.all(events.map(({ account_id }) => (pool.shards as Shards).find(account_id)));
  const sealed = events.length - unsealed;
  let start = 0;
  for (let end = 1; end <= events.length; end++) {
    if (end !== sealed && shards[end] === shards[start]) continue;
    const { key } = shards[start]!;
    await insertAll(pool, append(events.slice(start, end)), key);
    if (end <= sealed) await seal(pool, [key]);
    start = end;
  }
}

/** The plan that the frozen export names, as an upgrade would have logged it. */
export function storeFrozenPlan(pool: Pool): Promise<void> {
  const plan = { code: 'pro', version: 1, name: null, monthly_credits: 1000, rollover_limit: 300, is_pro: true };
  const at = '2026-01-10T09:00:00.000Z';
  return pool.transaction(async (tx) => {
    await tx.query(
      `INSERT INTO plan_versions (id, code, monthly_credits, rollover_limit, is_pro, changed_at) VALUES (1, 'pro', 1000, 300, true, $1)`,
      [at],
    );
    await recordChange(tx, 'plan_set', 'system', plan, at);
  });
}

/** Runs statements as an owner of the database can, with the triggers that guard the journal switched off. */
export function unguarded(pool: Pool, statements: string): Promise<void> {
  const guards = APPEND_ONLY_TABLES.map((table) => [table, 'append_only']);
  if (pool.shards?.distributed) guards.push(['events', 'append_only_shard']);
  const triggers = (state: string) =>
    guards.map(([table, name]) => `ALTER TABLE ${table} ${state} TRIGGER ${name};`).join('');
  return oneByOne(pool, `${triggers('DISABLE')} ${statements}; ${triggers('ENABLE ALWAYS')}`);
}

const OUTSIDE_FUNCTION_BODIES = /;(?=(?:[^$]*\$\$[^$]*\$\$)*[^$]*$)/;

/** In one transaction. Citus would pass a string of several statements to its shards whole. */
export function oneByOne(pool: Pool, statements: string): Promise<void> {
  return pool.transaction(async (tx) => {
    await tx.query(
      `SET LOCAL citus.enable_unsafe_triggers = on; SET LOCAL citus.multi_shard_modify_mode = 'sequential'`,
    );
    for (const statement of statements.split(OUTSIDE_FUNCTION_BODIES)) await tx.query(statement);
  });
}

/** The events after a position, with every acknowledged write among them. */
export async function readWholeJournal({ api }: Ledger, after = 0): Promise<any[]> {
  await api.get('/v1/journal/checkpoint?wait=true').expect(200);
  const events: any[] = [];
  for (;;) {
    const { body } = await api
      .get('/v1/journal')
      .query({ after: events.at(-1)?.position ?? after, limit: 1000 })
      .expect(200);
    events.push(...body.data);
    if (body.data.length < 1000) return events;
  }
}
