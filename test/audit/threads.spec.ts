// A second thread runs the built code, so these tests load that.
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { Pool } from '@app/database';
import { CHECKOUT, createDatabase } from '../support';
import { edited, rewritten, RULE_BREAKS } from './support/forgeries';
import {
  asLines,
  checkpointOf,
  frozenEvents,
  openPool,
  rehashed,
  storeEvents,
  storeFrozenPlan,
} from './support/journal';

const BUILT = join(CHECKOUT, 'dist/libs/audit/src');
const { rebuild, verifyDatabase, verifyFile } = jest.requireActual(BUILT);
const { Thread } = jest.requireActual(join(BUILT, 'thread'));

const EVENTS = frozenEvents();
const TEXT = asLines(EVENTS);
const checkpoint = checkpointOf(EVENTS);
const ALTERED = edited(({ data }) => (data.model = 'small'));
const KEY_TWICE = TEXT.replace('"delta":-250', '"delta":-1,"delta":-250');
const IMPOSSIBLE = rehashed(edited(({ data }) => (data.draws[0].grant_id = EVENTS[0].id)));

const verdict = (check: Promise<unknown>) => check.catch(({ name, message }) => ({ name, message }));

describe('a file', () => {
  it('is vouched for only where every line is an intact event', async () => {
    const thread = new Thread(join(BUILT, 'file/intact.thread.js'));
    const texts = [TEXT, asLines(ALTERED), KEY_TWICE, TEXT.slice(0, -9), TEXT];
    const answers = await Promise.all(texts.map((text) => thread.ask(text.trimEnd().split('\n'))));
    await thread.end();

    expect(answers).toEqual([true, false, false, false, true]);
    expect(await thread.ask([])).toBeUndefined();
  });

  it.each([
    ['untouched', TEXT, { events: EVENTS.length }],
    ['altered', asLines(ALTERED), { message: expect.stringMatching(/hash does not match/) }],
    ['with a key twice', KEY_TWICE, { message: expect.stringMatching(/has a key twice/) }],
    ['with an event removed', asLines(EVENTS.toSpliced(5, 1)), { message: expect.stringMatching(/^position 6/) }],
    ['rewritten', asLines(rewritten()), { message: expect.stringMatching(/not the checkpoint's/) }],
  ])('gets the same verdict from two threads as from one: %s', async (_, text, expected) => {
    const lines = () => Readable.from(text.split(/(?<=\n)/).map((line) => Buffer.from(line)));
    const alone = await verdict(verifyFile(lines(), { checkpoint }));

    expect(alone).toMatchObject(expected);
    expect(await verdict(verifyFile(lines(), { checkpoint, threadFrom: 0 }))).toEqual(alone);
  });
});

describe('a database', () => {
  let pool: Pool;
  afterEach(() => pool.close());

  async function store(events: any[]) {
    pool = await openPool(await createDatabase());
    await storeEvents(pool, events);
    await storeFrozenPlan(pool);
  }

  it('is checked while it is replayed, unless it is distributed', async () => {
    await store(EVENTS);
    const stages = new Set<string>();
    const options = { checkpoint, threadFrom: 0, onProgress: (stage: string) => stages.add(stage) };

    expect(await verdict(verifyDatabase(pool, options))).toMatchObject({ name: 'ReadModelFault' });
    expect(await rebuild(pool, options)).toMatchObject({ repairedAccounts: 3, faultCount: 0 });
    expect(await verifyDatabase(pool, options)).toMatchObject({ events: EVENTS.length, checkpoint });
    expect(stages.has('replaying')).toBe(pool.shards!.distributed);
  });

  it.each([
    ['an altered event', ALTERED],
    ['an event that cannot be replayed', IMPOSSIBLE],
    ['a broken rule', rehashed(edited(RULE_BREAKS[0]![1]))],
    ['a missed checkpoint', rewritten()],
  ])('is not built on with %s, which two threads name as one does', async (_, events) => {
    await store(events);
    for (const command of [verifyDatabase, rebuild]) {
      const alone = await verdict(command(pool, { checkpoint }));

      expect(alone).toMatchObject({ name: 'Fault' });
      expect(await verdict(command(pool, { checkpoint, threadFrom: 0 }))).toEqual(alone);
    }
    expect(await pool.query('SELECT 1 FROM wallets')).toEqual([]);
  });
});
