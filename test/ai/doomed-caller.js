// Starts the streams that it is sent, says so as each gives its first words, and reads them until it is killed.
const { transformFileSync } = require('@swc/core');
const { meteredFetch, meterMiddleware } = require('credit-ledger/ai');
const { LedgerClient } = require('credit-ledger/client');

const swc = { jsc: { target: 'es2022', parser: { syntax: 'typescript' } }, module: { type: 'commonjs' } };
require.extensions['.ts'] = (module, file) => module._compile(transformFileSync(file, swc).code, file);
const { SDKS } = require('./sdks.ts');

process.on('disconnect', () => process.exit());
process.on('message', async ({ client, options, sdk, url }) => {
  const ledger = new LedgerClient(client);
  const setup = { url, fetch: meteredFetch(ledger, options), middleware: meterMiddleware(ledger, options) };
  let said = false;
  for await (const piece of SDKS.find(({ name }) => name === sdk).stream(setup)) {
    if (piece && !said) said = process.send(url);
  }
});
