import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { PATIENCE_MS } from '../patience';

/** A transaction that was stopped at its commit. */
export interface Caught {
  /** What the client sent in it. */
  sent: string;
  release(): void;
  cut(): void;
}

/** `before`: PostgreSQL has not seen the COMMIT. `after`: it has committed, and the client has not heard. */
export type Moment = 'before' | 'after';

interface Trap {
  moment: Moment;
  matching: RegExp;
  spring(caught: Caught): void;
}

export type Proxy = Awaited<ReturnType<typeof startProxy>>;

/** Ends both the client's statement and PostgreSQL's answer to it. */
const COMMIT = 'COMMIT\0';

/** Stands on loopback between one server and its database, as a network that can fail at a chosen moment. */
export async function startProxy(databaseUrl: string) {
  const links = new Set<{ cut(): void; flush(): void }>();
  let target: string | undefined = databaseUrl;
  let hanging = false;
  let trap: Trap | undefined;

  function link(client: Socket): void {
    if (!target) return void client.destroy();
    const database = connect({ host: '127.0.0.1', port: Number(new URL(target).port), noDelay: true });
    const undelivered: (() => void)[] = [];
    let held = false;
    let sent = '';
    let committing = '';

    const flush = () => {
      if (!hanging && !held) for (const deliver of undelivered.splice(0)) deliver();
    };
    const pass = (deliver: () => void) => {
      undelivered.push(deliver);
      flush();
    };
    const cut = () => {
      client.destroy();
      database.destroy();
      links.delete(self);
    };
    const release = () => {
      held = false;
      flush();
    };
    const reach = (moment: Moment) => {
      if (trap?.moment !== moment || !trap.matching.test(committing)) return;
      held = true;
      trap.spring({ sent: committing, release, cut });
      trap = undefined;
    };
    const self = { cut, flush };
    links.add(self);

    client.on('data', (chunk) => {
      const text = chunk.toString('latin1');
      sent = text.includes('BEGIN') ? text : sent.slice(-1e6) + text;
      // The word may have come in two pieces.
      if (sent.slice(-text.length - COMMIT.length).includes(COMMIT)) {
        [committing, sent] = [sent, ''];
        reach('before');
      }
      pass(() => database.write(chunk));
    });
    database.on('data', (chunk) => {
      if (chunk.includes(COMMIT)) reach('after');
      pass(() => client.write(chunk));
    });
    // A link that hangs does not even tell one end that the other has gone.
    for (const socket of [client, database]) socket.on('error', () => undefined);
    client.on('close', () => pass(() => database.end(cut)));
    database.on('close', () => pass(() => client.end(cut)));
  }

  const server = createServer({ noDelay: true }, link).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = new URL(databaseUrl);
  url.port = String((server.address() as AddressInfo).port);

  return {
    url: url.href,
    /** Stops the next transaction that matches, until it is released or cut. */
    catchCommit: (moment: Moment, matching: RegExp) =>
      new Promise<Caught>((spring, reject) => {
        trap = { moment, matching, spring };
        setTimeout(() => reject(new Error(`No transaction matched ${matching}.`)), PATIENCE_MS).unref();
      }),
    hang: () => void (hanging = true),
    resume() {
      hanging = false;
      for (const { flush } of links) flush();
    },
    /** Where new connections go. With nowhere, they are refused. */
    moveTo: (next: string | undefined) => void (target = next),
    cutAll() {
      for (const { cut } of links) cut();
    },
    async close() {
      for (const { cut } of links) cut();
      await once(server.close(), 'close');
    },
  };
}
