import type { Body, LedgerClient, RowOf } from '@app/client';
import { UserError } from '@app/settings';
import Big from 'big.js';
import { withLedger } from '../with-ledger';
import { CATALOGUE, type Listed, lookUp, type Rates } from './catalogue';

export interface SyncFlags {
  creditsPerUsd: string;
  markup?: string;
  provider?: string;
  dryRun?: boolean;
}

type Price = RowOf<'/v1/prices'>;
type Terms = Pick<Listed, 'rates' | 'tiers'> & { markup_percent: string | null };

/** The catalogue alone decides these. A rate for anything else was set by hand, and is kept. */
const TOKENS = /^(input|cached_input|cache_write|cache_write_1h|output)_tokens$/;
const DAY = 86_400_000;

export async function sync(models: string[], flags: SyncFlags): Promise<void> {
  const listings = new Map(models.map((name) => [name, lookUp(name, flags.creditsPerUsd, flags.provider)]));
  const faults = [...listings].flatMap(([name, listed]) => faultOf(name, listed, flags) ?? []);
  if (faults.length > 0) throw new UserError(`${faults.join(' ')} Nothing was written.`, 2);

  await withLedger(async (ledger) => {
    const prices = new Map((await ledger.prices.list().all()).map((price) => [price.name, price]));
    const { name, version, published } = CATALOGUE;
    const age = Math.max(0, Math.floor((Date.now() - Date.parse(published)) / DAY));
    console.log(`The catalogue is ${name} ${version}. Its prices are of ${published}, ${age} days ago.`);
    for (const [model, listed] of listings) if (listed) await syncOne(ledger, model, listed, prices.get(model), flags);
  });
}

function faultOf(name: string, listed: Listed | undefined, { provider }: SyncFlags): string | undefined {
  const quoted = JSON.stringify(name);
  if (!listed) {
    const where = provider === undefined ? '. If a host serves it, name that with --provider' : ` at ${provider}`;
    return `The catalogue does not know ${quoted}${where}.`;
  }
  if (Object.keys(listed.rates).length > 0) return undefined;
  return `${quoted} matches ${listed.entry}, for which the catalogue has no prices by the token.`;
}

async function syncOne(
  ledger: LedgerClient,
  name: string,
  listed: Listed,
  current: Price | undefined,
  { markup, dryRun }: SyncFlags,
): Promise<void> {
  const own = Object.entries(current?.rates ?? {}).filter(([quantity]) => !TOKENS.test(quantity));
  const terms: Terms = {
    rates: { ...Object.fromEntries(own), ...listed.rates },
    tiers: listed.tiers,
    markup_percent: markup ?? (current ? current.markup_percent : '0'),
  };
  const changes = changesOf(current && { ...current, tiers: current.tiers ?? [] }, terms);

  console.log(`\n${name} matches ${listed.entry}`);
  for (const change of changes) console.log(`  ${change}`);
  for (const note of listed.notes) console.log(`  cannot express ${note}`);
  if (current && changes.length === 0) return console.log(`  unchanged, at version ${current.version}`);
  if (dryRun) return console.log(`  would be version ${(current?.version ?? 0) + 1}`);

  const body: Body<'PUT', '/v1/prices/{name}'> = {
    rates: terms.rates,
    tiers: terms.tiers.length > 0 ? terms.tiers : undefined,
    markup_percent: terms.markup_percent ?? undefined,
  };
  // What was kept of the price must not undo a change that someone has just made.
  const { version } = await ledger.prices.put(name, body, { ifVersion: current?.version ?? 0 });
  console.log(`  now version ${version}`);
}

function changesOf(before: Terms | undefined, after: Terms): string[] {
  const [old, next] = [before ? linesOf(before) : new Map<string, string>(), linesOf(after)];
  return [...new Set([...next.keys(), ...old.keys()])]
    .filter((part) => old.get(part) !== next.get(part))
    .map((part) => `${part}: ${before ? `${old.get(part) ?? 'none'} -> ` : ''}${next.get(part) ?? 'none'}`);
}

/** Each part of a price in words, which are the same however a rate was written. */
function linesOf({ rates, tiers, markup_percent }: Terms): Map<string, string> {
  const lines = (of: Rates, where: string): [string, string][] =>
    Object.entries(of).map(([quantity, { credits, per }]) => [
      quantity + where,
      TOKENS.test(quantity)
        ? `${Big(credits).times(1e6).div(per).toFixed()} credits a million`
        : `${Big(credits).div(per).toFixed()} credits each`,
    ]);
  return new Map([
    ...lines(rates, ''),
    ...tiers.flatMap((tier) => lines(tier.rates, ` above ${tier.above_input_tokens.toLocaleString('en-US')}`)),
    ...(markup_percent === null ? [] : [['markup', `${markup_percent}%`] as [string, string]]),
  ]);
}
