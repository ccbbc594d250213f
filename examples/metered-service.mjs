// A service that charges by the token. It sends counts, and the ledger's price "shouter" says what they cost:
//
//   PUT /v1/prices/shouter
//   {"rates": {"input_tokens": {"credits": 1, "per": 10}, "output_tokens": {"credits": 1, "per": 2}}}
//
//   LEDGER_API_KEY=sk_… node examples/metered-service.mjs
//   curl -H 'x-customer: acme' -d 'hello there' http://127.0.0.1:8080/shout
//
// The key needs only the scope credits:consume.
import { createServer } from 'node:http';
import { InsufficientCreditsError, isLedgerError, LedgerClient } from 'credit-ledger/client';

const PRICE = 'shouter';
const MAX_OUTPUT_TOKENS = 200;
const MAX_LENGTH = 10_000;

const ledger = new LedgerClient({
  url: process.env.LEDGER_URL ?? 'http://127.0.0.1:3000',
  apiKey: process.env.LEDGER_API_KEY,
});

class BadRequest extends Error {}

/** Stands in for a language model. It takes a word for a token, and says each one back louder. */
async function askTheModel(tokens) {
  const output = tokens.slice(0, MAX_OUTPUT_TOKENS).map((token) => token.toUpperCase());
  return { text: output.join(' '), usage: { input_tokens: tokens.length, output_tokens: output.length } };
}

const routes = {
  // The counts are known, so charge first. What is short of a whole credit is carried over to the next call.
  async '/count'(customer, tokens) {
    const entry = await ledger.consume(customer, { price: PRICE, input_tokens: tokens.length, description: 'count' });
    return { tokens: tokens.length, cost: entry.cost, credits_left: entry.balance_after };
  },

  // The output is not known yet, so hold the most that it can cost. A job that throws costs nothing.
  async '/shout'(customer, tokens) {
    const most = { price: PRICE, input_tokens: tokens.length, output_tokens: MAX_OUTPUT_TOKENS };
    const { result, entry } = await ledger.withHold(customer, most, async () => {
      if (tokens.length === 0) throw new BadRequest('Send something to shout.');
      const { text, usage } = await askTheModel(tokens);
      return { result: text, ...usage, description: 'shout' };
    });
    return { text: result, cost: entry.cost, credits_left: entry.balance_after };
  },
};

function tokensOf(text) {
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
    return [200, await routes[request.url](customer, tokensOf(await bodyOf(request)))];
  } catch (error) {
    if (error instanceof BadRequest) return [400, { error: error.message }];
    if (isLedgerError(error, 'not_found')) return [404, { error: error.message }];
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
