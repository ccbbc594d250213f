import { request } from 'node:http';
import { HttpPoster } from '../../libs/webhooks/src/http-poster';
import { guardedLookup, resolvesToPrivate } from '../../libs/webhooks/src/lookup';
import { newSecret } from '../../libs/webhooks/src/signature';
import { type Receiver, startReceiver } from '../support';

let receiver: Receiver;
const patient = new HttpPoster(true, 600_000);
const hasty = new HttpPoster(true, 200);
const post = (poster: HttpPoster, path: string) =>
  poster.post({ url: receiver.url + path, secrets: [newSecret()] }, 'id', '{}');

beforeAll(async () => {
  receiver = await startReceiver();
});
afterAll(async () => {
  patient.close();
  hasty.close();
  await receiver.close();
});

it('gives up on a receiver that never answers', async () => {
  receiver.answer('/silent', () => undefined);
  expect(await post(hasty, '/silent')).toEqual({ error: 'no answer within 0.2 seconds' });
});

it('stops reading an answer that is too long, and keeps its status', async () => {
  receiver.answer('/endless', (response) => response.write(Buffer.alloc(200_000)));
  expect(await post(patient, '/endless')).toEqual({ status: 200 });
});

it('keeps the status of an answer that breaks off', async () => {
  receiver.answer('/broken-off', (response) => response.write('a', () => response.destroy()));
  expect(await post(patient, '/broken-off')).toEqual({ status: 200 });
});

it.each([
  ['seconds', '120', 120],
  ['a date', 'Fri, 01 May 2026 12:02:00 GMT', 120],
  ['a date with a two-digit year', 'Friday, 01-May-26 12:02:00 GMT', 120],
  ['a date with no zone', 'Fri May  1 12:02:00 2026', 120],
  ['a negative number', '-5', undefined],
  ['words', 'Soon enough', undefined],
])('reads a Retry-After of %s', async (_, header, retryAfterSeconds) => {
  const now = jest.spyOn(Date, 'now').mockReturnValue(Date.parse('2026-05-01T12:00:00Z'));
  receiver.answer('/busy', (response) => response.writeHead(503, { 'retry-after': header }).end());
  const attempt = await post(patient, '/busy').finally(() => now.mockRestore());
  expect(attempt).toEqual({ status: 503, retryAfterSeconds });
});

it('names a connection that is cut', async () => {
  receiver.answer('/cut', (response) => response.destroy());
  expect(await post(patient, '/cut')).toEqual({ error: 'ECONNRESET' });
});

it('checks the address that a name resolves to, before connecting to it', async () => {
  const reach = (allowPrivate: boolean) =>
    new Promise((resolve, reject) => {
      const options = { agent: false, lookup: guardedLookup(allowPrivate) };
      request(`http://localhost:${receiver.port}/named`, options, (response) => resolve(response.resume().statusCode))
        .on('error', reject)
        .end();
    });

  expect(await resolvesToPrivate('localhost')).toBe(true);
  await expect(reach(false)).rejects.toThrow('loopback');
  expect(receiver.received('/named')).toEqual([]);
  expect(await reach(true)).toBe(204);
});
