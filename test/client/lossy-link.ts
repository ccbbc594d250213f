import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { send } from '../support';

/** `lose answer`: the ledger has acted, and the connection is cut. `lose request`: it has heard nothing. */
export type Fate = 'pass' | 'lose answer' | 'lose request';

export type LossyLink = Awaited<ReturnType<typeof startLossyLink>>;

/** Stands on loopback between a client and ledgers, which it takes in turn, and loses what `fate` tells it to. */
export async function startLossyLink(...ledgers: string[]) {
  let requests = 0;
  const server = createServer(async (request, response) => {
    const { method = '', url: path = '' } = request;
    const body = await buffer(request).catch(() => undefined);
    const fate = body ? await link.fate(`${method} ${path}`) : 'lose request';
    if (fate === 'lose request') return void response.destroy();

    const headers = request.headers as Record<string, string>;
    const answer = await send(ledgers[requests++ % ledgers.length]!, { method, path, headers, body });
    if (fate === 'lose answer') return void response.destroy();
    const { 'content-length': _, ...passed } = answer.headers;
    response.writeHead(answer.status, passed).end(answer.body === '' ? undefined : JSON.stringify(answer.body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const link = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    fate: (_request: string): Fate | Promise<Fate> => 'pass',
    /** The requests that match meet these fates in order, and the last from then on. Others pass. */
    script(matching: RegExp, ...fates: Fate[]) {
      link.fate = (request) => (!matching.test(request) ? 'pass' : fates.length > 1 ? fates.shift()! : fates[0]!);
    },
    mend: () => link.script(/./, 'pass'),
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
  return link;
}
