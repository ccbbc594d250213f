// A chat service that streams a model's answer, and bills each customer for its tokens. It needs `npm install openai`.
//
//   npx credit-ledger prices sync gpt-5-mini --credits-per-usd 100 --markup 20
//   LEDGER_API_KEY=sk_… OPENAI_API_KEY=… node examples/metered-service.mjs
//   curl -N -H 'x-customer: acme' -d 'Why is the sky blue?' http://127.0.0.1:8080/chat
//
// The ledger's key needs only the scope credits:consume. Press Ctrl-C in curl, and what was streamed is still billed.
import { createServer } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { meteredFetch } from 'credit-ledger/ai';
import { LedgerClient } from 'credit-ledger/client';
import OpenAI from 'openai';

const MODEL = process.env.MODEL ?? 'gpt-5-mini';
const MAX_OUTPUT_TOKENS = 2000;
const MAX_LENGTH = 10_000;

const ledger = new LedgerClient({
  url: process.env.LEDGER_URL ?? 'http://127.0.0.1:3000',
  apiKey: process.env.LEDGER_API_KEY,
});

async function chat(request, response, signal) {
  if (request.method !== 'POST' || request.url !== '/chat') return refuse(response, 404, 'POST to /chat.');
  // A real service takes the customer from its own sign-in, never from a header that anyone can write.
  const account = request.headers['x-customer'];
  if (!account) return refuse(response, 401, 'Say who you are in x-customer.');
  const content = await bodyOf(request);
  if (!content || content.length > MAX_LENGTH) return refuse(response, 400, `Send 1 to ${MAX_LENGTH} characters.`);

  // This line is all of the billing.
  const openai = new OpenAI({ fetch: meteredFetch(ledger, { account, labels: { feature: 'chat' } }) });

  const stream = await openai.chat.completions.create(
    { model: MODEL, messages: [{ role: 'user', content }], max_completion_tokens: MAX_OUTPUT_TOKENS, stream: true },
    { signal },
  );
  response.writeHead(200, { 'content-type': 'text/plain; charset=utf-8' });
  await pipeline(textOf(stream), response);
}

async function* textOf(stream) {
  // The last chunk has the usage, and no choices.
  for await (const chunk of stream) yield chunk.choices[0]?.delta.content ?? '';
}

async function bodyOf(request) {
  let text = '';
  for await (const piece of request.setEncoding('utf8')) if (text.length <= MAX_LENGTH) text += piece;
  return text;
}

function refuse(response, status, error) {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify({ error }));
}

const server = createServer(async (request, response) => {
  const hungUp = new AbortController();
  response.on('close', () => hungUp.abort());
  try {
    await chat(request, response, hungUp.signal);
  } catch (error) {
    if (hungUp.signal.aborted || response.headersSent) return;
    // The ledger's refusal comes as the SDK's own error, with the ledger's problem inside.
    const problem = error.error?.problem;
    if ([402, 404, 409].includes(problem?.status)) return refuse(response, problem.status, problem.detail);
    console.error(error.message);
    refuse(response, 503, 'Try again later.');
  }
});
server.listen(process.env.PORT ?? 8080, '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
