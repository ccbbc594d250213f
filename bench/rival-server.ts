// The baseline's SQL function behind a bare route. It reports its port to the process that forked it.
import type { AddressInfo } from 'node:net';
import fastify from 'fastify';
import { Pool } from 'pg';

interface Consumption {
  Params: { number: string };
  Body: { amount: number };
}

const pool = new Pool({ connectionString: process.env.DATABASE_URL, max: 16 });
const server = fastify();

server.post<Consumption>('/v1/accounts/account-:number/consumptions', async ({ params, headers, body }, reply) => {
  const values = [Number(params.number) + 1, headers['idempotency-key'], body.amount];
  const { rows } = await pool.query({ name: 'consume', text: 'SELECT consume($1, $2, $3) AS id', values });
  return reply.code(201).send(rows[0]);
});

process.once('disconnect', () => process.exit());
void server
  .listen({ host: '127.0.0.1', port: 0 })
  .then(() => process.send?.((server.server.address() as AddressInfo).port));
