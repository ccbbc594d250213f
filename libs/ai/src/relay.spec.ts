import { setImmediate as turn } from 'node:timers/promises';
import { relay } from './relay';

/** A relay that reads three parts ahead, of a source that the test feeds. */
function watch(signal?: AbortSignal) {
  const heard: unknown[] = [];
  let source!: ReadableStreamDefaultController<number>;
  const stream = new ReadableStream<number>({
    start: (controller) => void (source = controller),
    cancel: (reason) => void heard.push(`cancelled: ${reason}`),
  });
  const hear = (what: unknown) => void heard.push(what);
  const stalled = (isStalled: boolean) => isStalled && hear('stalled');
  const reader = relay(stream, { readAhead: 3, signal, size: () => 1, see: hear, end: hear, stalled }).getReader();
  const feed = async (...parts: number[]) => (parts.forEach((part) => source.enqueue(part)), turn());
  const next = () => reader.read().then(({ value = 'done' }) => value, String);
  return { heard, source, reader, feed, next };
}

it('reads only so far ahead of its caller', async () => {
  const { heard, feed, next } = watch();
  await feed(1, 2, 3, 4, 5);
  expect(heard).toEqual([1, 2, 3, 'stalled']);
  expect(await next()).toBe(1);
  await turn();
  expect(heard.slice(4)).toEqual([4, 'stalled']);
});

it('gives what it has read before the error that followed, and hears of that while it is stalled', async () => {
  const { heard, source, feed, next } = watch();
  await feed(1, 2, 3);
  source.error('reset');
  await turn();
  expect(heard.at(-1)).toBe('broke');
  expect([await next(), await next(), await next(), await next()]).toEqual([1, 2, 3, 'reset']);
});

it('keeps a part that comes in the same instant as an error', async () => {
  const { heard, source, next } = watch();
  await turn();
  source.enqueue(1);
  source.error('reset');
  expect([await next(), await next(), heard]).toEqual([1, 'reset', [1, 'broke']]);
});

it('drops what it has read when the caller aborts', async () => {
  const controller = new AbortController();
  const { heard, source, feed, next } = watch(controller.signal);
  await feed(1, 2);
  controller.abort();
  source.error('stop');
  await turn();
  expect([await next(), heard]).toEqual(['stop', [1, 2, 'aborted']]);
});

it('passes a cancellation on, and ends once', async () => {
  const { heard, reader, feed } = watch();
  await feed(1);
  await reader.cancel('enough');
  await turn();
  expect(heard).toEqual([1, 'aborted', 'cancelled: enough']);
});
