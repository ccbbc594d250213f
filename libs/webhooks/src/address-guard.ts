import { isIP } from 'node:net';
import { IPv4, IPv6 } from 'ipaddr.js';

const GLOBAL_IPV6 = IPv6.parseCIDR('2000::/3');
/** IPv4-mapped and NAT64: the packets end up at the IPv4 address in the last four bytes. */
const CARRIES_IPV4 = [IPv6.parseCIDR('::ffff:0:0/96'), IPv6.parseCIDR('64:ff9b::/96')];

export const PRIVATE_ADDRESS =
  'is or resolves to a loopback, private or link-local address, which needs LEDGER_WEBHOOK_ALLOW_PRIVATE=true';

/** Only what is known to be on the open internet passes, so a range that nobody thought of is refused. */
export function isPublicAddress(address: string): boolean {
  if (isIP(address) === 4) return IPv4.parse(address).range() === 'unicast';
  if (!IPv6.isValid(address)) return false;

  const ip = IPv6.parse(address);
  if (CARRIES_IPV4.some((range) => ip.match(range))) return new IPv4(ip.toByteArray().slice(12)).range() === 'unicast';
  return ip.match(GLOBAL_IPV6) && ip.range() === 'unicast';
}

/** Why nothing may be sent to this URL, as far as can be told without resolving its host. Continues "url …". */
export function urlFault(text: string, allowPrivate: boolean): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') return 'must be an http or https URL';
  if (url.username || url.password) return 'must not hold a user name or a password';
  if (url.port === '0') return 'must not have the port 0';
  if (allowPrivate) return undefined;

  const host = hostOf(url);
  const isPrivate = isIP(host) ? !isPublicAddress(host) : /(^|\.)localhost\.*$/.test(host);
  return isPrivate ? PRIVATE_ADDRESS : undefined;
}

/** The URL parser has already turned octal, hexadecimal and shortened addresses into their plain form. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[(.*)\]$/, '$1');
}
