import { meteredFetch, meterMiddleware, type MeterOptions } from '@app/ai';
import { LedgerClient } from '@app/client';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createKey } from '../api/calls';
import { eventually, send, startLedger } from '../support';
import { type Behaviour, startProvider } from './provider';
import type { Sdk, Setup } from './sdks';

/** Whole credits, so that a balance shows a cost exactly. */
export const RATES = {
  input_tokens: { credits: 4 },
  cached_input_tokens: { credits: 1 },
  cache_write_tokens: { credits: 5 },
  cache_write_1h_tokens: { credits: 8 },
  output_tokens: { credits: 10 },
};
export const CREDITS = 100_000_000;

export function costOf(counts: Record<string, any>): number {
  const count = (name: string): number => counts[`${name}_tokens`] ?? 0;
  const [read, written, forAnHour] = [count('cached_input'), count('cache_write'), count('cache_write_1h')];
  return (
    4 * (count('input') - read - written) + read + 5 * (written - forAnHour) + 8 * forAnHour + 10 * count('output')
  );
}

/** `lose answer`: the ledger has acted. `lose request`: it has heard nothing. */
export type Fate = 'pass' | 'lose answer' | 'lose request';

export interface CallerOptions extends Partial<MeterOptions> {
  credits?: number;
  /** By default the key may only consume. */
  key?: 'admin' | 'bound';
  behaviours?: Behaviour[];
}

export type Rig = Awaited<ReturnType<typeof startRig>>;
export type Caller = Awaited<ReturnType<Rig['caller']>>;

/** A real ledger with the price `model`, whose clock is far from this machine's, and the mock provider. */
export async function startRig() {
  const [ledger, provider] = await Promise.all([startLedger({ sandbox: true }), startProvider()]);
  let now = Date.UTC(2020, 0, 1);
  await ledger.setClock(new Date(now));
  await ledger.api.put('/v1/prices/model').send({ rates: RATES }).expect(200);
  const { secret: serviceKey } = await createKey(ledger, ['credits:consume']);

  /** With the admin key. There are thousands of these, so they go without supertest. */
  async function admin(method: string, path: string, body?: object) {
    const headers = { 'x-api-key': ledger.adminKey, 'content-type': 'application/json' };
    const answer = await send(ledger.url, { method, path: `/v1/accounts${path}`, headers, body: JSON.stringify(body) });
    if (answer.status >= 300) throw new Error(answer.body.detail);
    return answer.body;
  }

  /** A new account, a provider's script, and a meter between them. */
  async function caller({ credits = CREDITS, key, behaviours = [], ...given }: CallerOptions = {}) {
    const account: string = (await admin('POST', '', { kind: 'organization' })).id;
    if (credits > 0) await admin('POST', `/${account}/topups`, { amount: credits });
    const bound = key === 'bound' && (await createKey(ledger, ['credits:consume'], { account })).secret;
    const client = { url: ledger.url, apiKey: key === 'admin' ? ledger.adminKey : bound || serviceKey, retries: 0 };
    const link = { fate: (_request: string): Fate | Promise<Fate> => 'pass', sent: [] as string[] };
    const lossy: typeof fetch = async (url, init) => {
      link.sent.push(`${init?.method} ${url} ${init?.body}`);
      const fate = await link.fate(`${init?.method} ${url}`);
      const response = fate === 'lose request' ? undefined : await fetch(url, init);
      if (fate === 'pass') return response!;
      await response?.text();
      throw new Error('lost');
    };
    const service = new LedgerClient({ ...client, fetch: lossy });

    const [errors, pending] = [[] as any[], [] as Promise<void>[]];
    const options = {
      account,
      onError: (error: Error) => errors.push(error),
      waitUntil: (settled: Promise<void>) => pending.push(settled),
      ...given,
    };
    const script = provider.script(...behaviours);
    const setup: Setup = {
      url: script.url,
      fetch: meteredFetch(service, options),
      middleware: meterMiddleware(service, options),
    };
    const holds = async (): Promise<any[]> => (await admin('GET', `/${account}/holds`)).data.reverse();
    const settled = async () => void (await Promise.all(pending));

    return {
      ...{ account, client, service, link, options, script, setup, errors, holds, settled },
      freeze: () => admin('PATCH', `/${account}`, { status: 'frozen' }),
      /** What the ledger has, once the meter says that it has told it all. */
      async books() {
        await settled();
        const [page, all] = await Promise.all([admin('GET', `/${account}/entries?order=asc`), holds()]);
        const entries: any[] = page.data;
        const charges = entries.filter(({ type }) => type === 'consume');
        const spent = credits - (entries.at(-1)?.balance_after ?? 0);
        return { holds: all.map(({ status }) => status), charges, spent };
      },
      /** The hold, once it has a `so_far` of at least this cost. */
      billable: (cost = 1) =>
        eventually(async () => {
          const [hold] = await holds();
          expect(Number(hold.so_far.cost ?? hold.so_far.amount)).toBeGreaterThanOrEqual(cost);
          return hold;
        }),
    };
  }

  return {
    ledger,
    provider,
    caller,
    outlastHolds: () => ledger.setClock(new Date((now += 2 * 3_600_000))),
    close: () => Promise.all([provider.close(), ledger.stop()]),
  };
}

/** What a caller gets: the text, and the error that ended it, if any. `onText` may return true to break off. */
export async function run(sdk: Sdk, streamed: boolean, setup: Setup, onText?: (text: string) => unknown) {
  let text = '';
  try {
    if (!streamed) text = await sdk.ask(setup);
    else
      for await (const piece of sdk.stream(setup)) if (piece && ((text += piece), await onText?.(text)) === true) break;
    return { text };
  } catch (error: any) {
    return { text, error };
  }
}

/** Reads up to the first words, and then neither goes on nor cancels. */
export async function walkAway(stream: AsyncGenerator<string>): Promise<string> {
  for (;;) {
    const { value, done } = await stream.next();
    if (value || done) return value ?? '';
  }
}

/** Another process that meters calls, to be killed under way. */
export function startDoomedCaller() {
  const child = fork(join(__dirname, 'doomed-caller.js'), { env: {}, execArgv: [] });
  child.setMaxListeners(0);
  const exited = once(child, 'exit');
  return {
    /** Resolves once the stream has given its first words. */
    stream: (sdk: Sdk, { client, options, script: { url } }: Caller) =>
      new Promise<void>((resolve, reject) => {
        child.on('message', (started) => started === url && resolve()).send({ client, options, sdk: sdk.name, url });
        void exited.then(() => reject(new Error('The caller has exited')));
      }),
    kill: () => (child.kill('SIGKILL'), exited),
  };
}
