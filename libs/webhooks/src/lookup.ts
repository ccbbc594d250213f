import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { isPublicAddress, PRIVATE_ADDRESS } from './address-guard';

const PATIENCE_MS = 3_000;

const underWay = new Map<string, Promise<LookupAddress[]>>();

/** Look-ups share a few threads, so a host whose name server hangs must not take one for every connection. */
function addressesOf(host: string): Promise<LookupAddress[]> {
  const addresses = underWay.get(host) ?? lookup(host, { all: true }).finally(() => underWay.delete(host));
  underWay.set(host, addresses);
  return addresses;
}

const anyPrivate = (addresses: LookupAddress[]): boolean => addresses.some(({ address }) => !isPublicAddress(address));

/** A name that does not resolve yet passes: every connection is checked anyway. */
export async function resolvesToPrivate(host: string): Promise<boolean> {
  const addresses = addressesOf(host).catch(() => []);
  return anyPrivate(await Promise.race([addresses, sleep(PATIENCE_MS, [], { ref: false })]));
}

/** A socket connects to the very addresses checked here, so a name cannot change between the check and its use. */
export function guardedLookup(allowPrivate: boolean): LookupFunction {
  return (host, { all }, done) => {
    addressesOf(host).then(
      (addresses) => {
        const [first] = addresses;
        if (!first) done(new Error('url has a host with no address'), []);
        else if (!allowPrivate && anyPrivate(addresses)) done(new Error(`url ${PRIVATE_ADDRESS}`), []);
        else done(null, all ? addresses : first.address, first.family);
      },
      (error: Error) => done(error, []),
    );
  };
}
