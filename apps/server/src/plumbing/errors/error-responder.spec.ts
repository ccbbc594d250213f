import { DatabaseUnavailable } from '@app/database';
import fastify from 'fastify';
import { createLog } from '../log';
import { ErrorResponder } from './error-responder';

async function answerTo(thrown: Error, requests = 1) {
  const lines: string[] = [];
  const errors = new ErrorResponder(createLog('info', { write: (line) => void lines.push(line) }), []);
  const server = fastify().get('/fails', (_, reply) => errors.respond(thrown, reply));
  const [answer] = await Promise.all(Array.from({ length: requests }, () => server.inject('/fails?key=sk_pasted')));
  return { answer: answer!, lines };
}

it('logs a fault under the request id, and tells the caller nothing of it', async () => {
  const { answer, lines } = await answerTo(Object.assign(new Error('no such column'), { parameters: ['whsec_1'] }));

  expect(answer.json()).toMatchObject({ status: 500, code: 'internal_error' });
  expect(answer.body).not.toContain('column');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { level: 'error', request_id: answer.headers['x-request-id'], route: '/fails', err: { message: 'no such column' } },
  ]);
  expect(lines.join()).not.toMatch(/whsec_1|sk_pasted/);
});

it('warns once, not for each request, while the database is away', async () => {
  const stopped = jest.spyOn(performance, 'now').mockReturnValue(5000);
  const { answer, lines } = await answerTo(new DatabaseUnavailable('connection refused'), 20);
  stopped.mockRestore();

  expect([answer.statusCode, answer.headers['retry-after']]).toEqual([503, '1']);
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([{ level: 'warn', err: 'connection refused' }]);
});
