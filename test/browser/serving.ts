import { post } from './books';
import type { Stage } from './tab';

export function serving(stage: Stage) {
  const get = (path: string) => stage.ledger.as().get(path);

  it('need no key at any address, and forbid inline script and other hosts', async () => {
    for (const path of ['/console', '/console/', '/console/accounts/a.b%2Fc?type=refund']) {
      const { headers, text } = await get(path).expect(200).expect('content-type', /html/);
      const policy = headers['content-security-policy']!.split('; ');
      expect(policy).toEqual(expect.arrayContaining(["default-src 'none'", "script-src 'self'"]));
      expect(policy.filter((directive) => !/^[a-z-]+ '(self|none)'$/.test(directive))).toEqual([]);
      expect(headers['cache-control']).toBe('no-cache');
      expect(text).toContain('<div id="root">');
    }
  });

  it('are cached for good where their name holds a hash, and a missing one is not answered with the page', async () => {
    const script = /src="([^"]+\.js)"/.exec((await get('/console')).text)![1]!;
    await get(script)
      .expect(200)
      .expect('cache-control', /immutable/);
    await get('/console/assets/gone.js').expect(404);
  });

  it("get the ledger's time from a route that any key may read", async () => {
    await stage.ledger.setClock('1993-01-01T00:00:00Z');
    const { secret } = await post(stage.ledger, 'keys', { name: 'clock', scopes: ['credits:consume'] });
    await stage.ledger.as(secret).get('/v1/clock').expect(200, { now: '1993-01-01T00:00:00.000Z', sandbox: true });
  });
}
