import { isPublicAddress, PRIVATE_ADDRESS, urlFault } from './address-guard';

// Text in and a verdict out: nothing here resolves a name or opens a connection.
describe('isPublicAddress', () => {
  it.each([
    ['loopback', ['127.0.0.1', '127.255.255.254', '::1']],
    ['unspecified', ['0.0.0.0', '0.1.2.3', '::']],
    ['private', ['10.0.0.1', '172.16.0.1', '172.31.255.255', '192.168.1.1', 'fc00::1', 'fd12::1', 'fec0::1']],
    ['link-local', ['169.254.0.1', '169.254.255.255', 'fe80::1', 'fe80::1%eth0']],
    ['carrier-grade NAT', ['100.64.0.1', '100.127.255.255']],
    ['reserved', ['192.0.0.1', '192.0.2.1', '198.18.0.1', '240.0.0.1', '2001:db8::1', '100::1', '4000::1']],
    ['multicast and broadcast', ['224.0.0.1', '255.255.255.255', 'ff02::1']],
    ['IPv4-mapped', ['::ffff:127.0.0.1', '::ffff:7f00:1', '::ffff:10.0.0.1', '0:0:0:0:0:ffff:a9fe:1']],
    ['otherwise embedded', ['::127.0.0.1', '::7f00:1', '::ffff:0:7f00:1', '64:ff9b::a00:1', '64:ff9b:1::1']],
    ['tunnelled', ['2002:7f00:1::', '2001:0:1:2:3:4:80ff:fffe']],
    ['malformed', ['', 'example.com', '1.2.3', '010.0.0.1']],
  ])('refuses %s addresses', (_kind, addresses) => {
    expect(addresses.filter(isPublicAddress)).toEqual([]);
  });

  it('accepts addresses on the open internet, however they are carried', () => {
    const addresses = ['11.0.0.1', '172.32.0.1', '100.128.0.1', '2a00::1', '::ffff:11.0.0.1', '64:ff9b::b00:1'];
    expect(addresses.filter(isPublicAddress)).toEqual(addresses);
  });
});

describe('urlFault', () => {
  it.each([
    '127.1',
    '2130706433',
    '0x7f000001',
    '0177.0.0.1',
    '127.0.0.1.',
    '%31%32%37.0.0.1',
    '①②⑦.0.0.1',
    '0',
    '[::1]',
    '[::ffff:10.0.0.1]',
    'LOCALHOST',
    'api.localhost.',
    '10.0.0.1\\@example.com',
  ])('sees a private address in %s, unless those are allowed', (host) => {
    expect(urlFault(`http://${host}/hook`, false)).toBe(PRIVATE_ADDRESS);
    expect(urlFault(`http://${host}/hook`, true)).toBeUndefined();
  });

  it.each([
    ['file:///hook', 'http or https'],
    ['ws://example.com', 'http or https'],
    ['example.com/hook', 'http or https'],
    ['https://me@example.com', 'user name'],
    ['https://:secret@example.com', 'password'],
    ['https://example.com:0', 'port'],
  ])('refuses %s whatever the setting', (url, cause) => {
    expect(urlFault(url, false)).toContain(cause);
    expect(urlFault(url, true)).toContain(cause);
  });

  it('accepts an ordinary URL', () => {
    expect(urlFault('https://localhost.example.com:8443/hooks?token=1', false)).toBeUndefined();
  });
});
