import { Keys } from '@app/keys';
import fastify from 'fastify';
import { Gate } from '../auth/gate';
import { installRouteHooks } from './route-hooks';

it('closes a route that declares no scope, even to the admin key', async () => {
  const secret = 'sk_the-configured-admin-key';
  // The admin key is known without a database.
  const gate = new Gate(new Keys(undefined as any, secret, undefined as any));
  const server = fastify();
  installRouteHooks(server, gate);
  server.get('/declared', { config: { access: 'audit' } }, () => 'served');
  server.get('/forgotten', () => 'served');
  server.post('/docs/forgotten', () => 'served');

  const status = async (method: 'GET' | 'POST', url: string) =>
    (await server.inject({ method, url, headers: { 'x-api-key': secret } })).statusCode;
  expect(await status('GET', '/declared')).toBe(200);
  expect(await status('GET', '/forgotten')).toBe(403);
  expect(await status('POST', '/docs/forgotten')).toBe(403);
});
