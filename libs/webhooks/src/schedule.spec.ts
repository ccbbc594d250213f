import { afterAttempt } from './schedule';

const HOUR = 3_600;

function waits(attempt: Parameters<typeof afterAttempt>[1], jitter: number): number[] {
  const all: number[] = [];
  for (let count = 1; ; count++) {
    const { status, waitSeconds } = afterAttempt(count, attempt, jitter);
    if (status === 'failed') return all;
    all.push(waitSeconds!);
  }
}
const hours = (seconds: number[]) => Math.round(seconds.reduce((sum, wait) => sum + wait) / HOUR);

it('makes 16 attempts over 27 to 55 hours, the second within seconds', () => {
  const [soonest, latest] = [waits({ status: 500 }, 0), waits({ error: 'ECONNREFUSED' }, 1)];
  expect([soonest.length + 1, soonest[0], latest[0], hours(soonest), hours(latest)]).toEqual([16, 3, 6, 27, 55]);
});

it.each([
  [120, 120],
  [HOUR + 1, HOUR],
  [Infinity, HOUR],
  [0, 3],
  [-50, 3],
])('answers a Retry-After of %d seconds with a wait of %d', (retryAfterSeconds, waitSeconds) => {
  expect(afterAttempt(1, { status: 429, retryAfterSeconds }, 0)).toEqual({ status: 'pending', waitSeconds });
});

it('gives up no sooner on a receiver that always says to come back in a second', () => {
  expect(hours(waits({ status: 503, retryAfterSeconds: 1 }, 0))).toBe(27);
});

it('never gives up on a 410, even at the last attempt', () => {
  expect(afterAttempt(16, { status: 410 }, 0)).toEqual({ status: 'pending', waitSeconds: 0 });
});

it('takes a success at any attempt', () => {
  expect(afterAttempt(17, { status: 204, retryAfterSeconds: 5 }, 0)).toEqual({ status: 'delivered' });
});
