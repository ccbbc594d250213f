// A service that charges for its requests: one credit a call for /count, and one credit a word for /shout.
//
//   LEDGER_API_KEY=sk_… node examples/metered-service.mjs
//   curl -H 'x-customer: acme' -d 'hello there' http://127.0.0.1:8080/shout
//
// The key needs only the scope credits:consume.
import { createServer } from 'node:http';
import { InsufficientCreditsError, isLedgerError, LedgerClient } from 'credit-ledger/client';

const MAX_WORDS = 100;
const MAX_LENGTH = 10_000;

const ledger = new LedgerClient({
  url: process.env.LEDGER_URL ?? 'http://127.0.0.1:3000',
  apiKey: process.env.LEDGER_API_KEY,
});

class BadRequest extends Error {}

const routes = {
  // The price is known, so charge first.
  async '/count'(customer, text) {
    const entry = await ledger.consume(customer, { amount: 1, description: 'count' });
    return { words: wordsOf(text).length, credits_left: entry.balance_after };
  },

  // The price depends on the work, so hold the most it can cost. A job that throws costs nothing.
  async '/shout'(customer, text) {
    const { result, entry } = await ledger.withHold(customer, { amount: MAX_WORDS }, () => {
      const words = wordsOf(text);
      if (words.length > MAX_WORDS) throw new BadRequest(`Send at most ${MAX_WORDS} words.`);
      return { result: text.toUpperCase(), amount: words.length, description: 'shout' };
    });
    return { text: result, credits_left: entry.balance_after };
  },
};

function wordsOf(text) {
  return text.match(/\S+/g) ?? [];
}

async function bodyOf(request) {
  let text = '';
  for await (const piece of request.setEncoding('utf8')) if (text.length <= MAX_LENGTH) text += piece;
  if (text.length > MAX_LENGTH) throw new BadRequest(`Send at most ${MAX_LENGTH} characters.`);
  return text;
}

async function answer(request) {
  if (request.method !== 'POST' || !Object.hasOwn(routes, request.url))
    return [404, { error: 'POST to /count or /shout.' }];
  // A real service takes the customer from its own sign-in, never from a header that anyone can write.
  const customer = request.headers['x-customer'];
  if (!customer) return [401, { error: 'Say who you are in x-customer.' }];

  try {
    return [200, await routes[request.url](customer, await bodyOf(request))];
  } catch (error) {
    if (error instanceof BadRequest) return [400, { error: error.message }];
    if (isLedgerError(error, 'not_found')) return [401, { error: 'No such customer.' }];
    if (error instanceof InsufficientCreditsError) {
      return [402, { error: `This needs ${error.required} credits, and you have ${error.available}.` }];
    }
    console.error(error.message);
    return [503, { error: 'Try again later.' }];
  }
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request);
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
});
server.listen(process.env.PORT ?? 8080, '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
