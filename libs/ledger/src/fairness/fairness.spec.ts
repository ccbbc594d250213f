import { Shares } from './shares';
import { ConcurrencyLimit } from './concurrency-limit';

describe('shares', () => {
  it('stop a key, then its account, then all, and can be taken again once given back', () => {
    const shares = new Shares({ key: 2, account: 3, all: 4 });
    const take = (key: string, amount: number) => shares.take({ key, account: key[0]! }, amount);
    expect([take('a1', 2), take('a1', 1)]).toEqual([true, false]);
    expect([take('a2', 2), take('a2', 1)]).toEqual([false, true]);
    expect([take('b1', 2), take('b1', 1)]).toEqual([false, true]);
    shares.giveBack({ key: 'a1', account: 'a' }, 2);
    expect([take('a1', 2), take('c1', 1)]).toEqual([true, false]);
  });
});

describe('turns', () => {
  const crowded = { refusal: { code: 'unavailable', detail: 'Crowded. Try again shortly' } };
  let turns: ConcurrencyLimit;

  beforeEach(() => {
    jest.useFakeTimers();
    turns = new ConcurrencyLimit({ atOnce: 1, waiting: 2, waitMs: 100 }, 'Crowded');
  });
  afterEach(() => jest.useRealTimers());

  it('come in order, and one name never waits for another', async () => {
    const ran: string[] = [];
    const run = (name: string, label: string) => turns.run(name, async () => void ran.push(label));
    const end = await turns.take('a');
    const waiting = [run('a', 'second'), run('a', 'third')];
    await expect(run('a', 'one too many')).rejects.toMatchObject(crowded);
    await run('b', 'other');
    end();
    await Promise.all(waiting);
    expect(ran).toEqual(['other', 'second', 'third']);
  });

  it('are not lost to a caller who waited too long, or to work that fails', async () => {
    const end = await turns.take('a');
    const late = turns.take('a');
    jest.advanceTimersByTime(100);
    await expect(late).rejects.toMatchObject(crowded);
    end();
    await expect(turns.run('a', () => Promise.reject(new Error('failed')))).rejects.toThrow('failed');
    expect(await turns.run('a', async () => 'ran')).toBe('ran');
  });
});
