import { DatabaseUnavailable } from '@app/database';
import { Logger } from '@nestjs/common';
import type { Mode, Outcome, Submission, WorkResult } from '../write/submission';
import { BUSY, WriteQueue } from './write-queue';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());
Logger.overrideLogger(false);

/** A queue whose transactions the test ends by hand. A command is named by its account's letter and a number. */
function setUp(large = '') {
  const open: { mode: Mode; names: string[][]; end(results: WorkResult[] | Error): void }[] = [];
  const answers: Record<string, string> = {};
  const queue = new WriteQueue(
    (group, mode) =>
      new Promise((resolve, reject) => {
        const names = group.map(({ submissions }) => submissions.map(({ origin }) => origin.actor));
        open.push({ mode, names, end: (results) => (results instanceof Error ? reject(results) : resolve(results)) });
      }),
    (accountId) => accountId === large,
  );
  const pass = () => jest.advanceTimersByTimeAsync(1);
  return {
    queue,
    answers,
    running: () => open.map(({ mode, names }) => `${mode}: ${names.flat().join(' ')}`),
    async submit(names: string, more?: Partial<Submission>) {
      for (const actor of names.split(' ')) {
        void queue
          .submit(actor[0]!, { command: { type: 'catch_up' }, origin: { actor }, ...more })
          .then((outcome) => (answers[actor] = outcome === BUSY ? 'busy' : 'code' in outcome ? outcome.code : 'done'));
      }
      await pass();
    },
    /** Ends the oldest transaction. A number says how many of an account's commands were decided, by default all. */
    async end(results: Error | Record<string, number | 'taken' | 'large'> = {}) {
      const { names, end } = open.shift()!;
      const resultOf = (own: string[], given = (results as any)[own[0]![0]!] ?? own.length): WorkResult =>
        typeof given === 'string' ? (given as WorkResult) : own.slice(0, given).map(() => ({}) as Outcome);
      end(results instanceof Error ? results : names.map((own) => resultOf(own)));
      await pass();
    },
  };
}

it('puts all that has queued into one transaction, and answers only once it has committed', async () => {
  const { submit, end, running, answers, queue } = setUp();
  await submit('a1 b1 a2');
  expect([running(), answers, queue.depth]).toEqual([['shared: a1 a2 b1'], {}, 3]);
  await end();
  expect([running(), answers, queue.depth]).toEqual([[], { a1: 'done', a2: 'done', b1: 'done' }, 0]);
});

it('never has an account in two transactions, while another account need not wait', async () => {
  const { submit, end, running } = setUp();
  await submit('a1');
  await submit('a2 b1');
  expect(running()).toEqual(['shared: a1', 'shared: b1']);
  await end();
  expect(running()).toEqual(['shared: b1', 'shared: a2']);
});

it('goes on, in order, with the commands that a transaction had no time for', async () => {
  const { submit, end, running, answers } = setUp();
  await submit('a1 a2 b1');
  await submit('a3');
  await end({ a: 1 });
  expect([running(), answers]).toEqual([['shared: a2 a3'], { a1: 'done', b1: 'done' }]);
});

it('lets a taken account wait for its lock alone, and drops what is optional', async () => {
  const { submit, end, running, answers } = setUp();
  await Promise.all([submit('a1 b1'), submit('c1', { optional: true })]);
  await end({ a: 'taken', c: 'taken' });
  expect([running(), answers]).toEqual([['alone: a1'], { b1: 'done', c1: 'busy' }]);
});

it('gives a large account a transaction of its own, at once if it is known to be large', async () => {
  const { submit, end, running } = setUp('c');
  await submit('a1 b1 c1');
  expect(running()).toEqual(['shared: a1 b1', 'large: c1']);
  await end({ a: 'large' });
  expect(running()).toEqual(['large: c1', 'large: a1']);
});

it('finds the command that failed a group, and fails no other', async () => {
  const { submit, end, running, answers } = setUp();
  await submit('a1 a2 b1');
  await end(new Error('bad'));
  expect(running()).toEqual(['alone: a1', 'alone: b1']);
  await end(new Error('bad'));
  await end();
  await end();
  expect(answers).toEqual({ a1: 'internal_error', a2: 'done', b1: 'done' });
});

it('never retries a commit that may have happened, nor lets what waited overtake its retry', async () => {
  const { submit, end, running, answers } = setUp();
  await submit('a1');
  await submit('a2');
  await end(new DatabaseUnavailable('gone'));
  expect([running(), answers]).toEqual([[], { a1: 'unavailable', a2: 'unavailable' }]);
});

it('turns away a command that has waited 5 seconds, but not one that is being written', async () => {
  const { submit, queue, answers } = setUp();
  await submit('a1');
  await submit('a2');
  for (let tick = 1; tick < 20; tick++) queue.tick();
  await submit('a3');
  expect(answers).toEqual({});
  queue.tick();
  await submit('a4');
  expect(answers).toEqual({ a2: 'busy' });
});

it('keeps half of its room for others when one account floods it', async () => {
  const { submit, answers, running } = setUp();
  await submit([...Array.from({ length: 10_001 }, (_, n) => `a${n}`), 'b1'].join(' '));
  expect(answers).toEqual({ a10000: 'unavailable' });
  expect(running().at(-1)).toBe('shared: b1');
});
