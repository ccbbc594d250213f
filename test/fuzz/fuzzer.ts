import { type Answer, type Call, type Ledger, send } from '../support';
import type { Books } from './books';

export type Fuzzer = ReturnType<typeof createFuzzer>;

/** A broker's batch is answered with its first refusal alone, though its other events are booked. */
const mayHavePartlyWorked = ({ path, body }: Call) =>
  path.includes('reply=none') && /^\ufeff?\[.*\},\{/s.test(String(body));

/** Sends requests one at a time, and notes each that fails the server or is refused and yet writes. */
export function createFuzzer(ledger: Ledger, books: Books) {
  const findings: string[] = [];

  async function attempt(call: Call): Promise<Answer> {
    const answer = await send(ledger.url, call);
    const statuses: number[] = answer.body?.results?.map(({ status }: Answer) => status) ?? [answer.status];
    const note = (finding: string) =>
      findings.push(`${finding}: ${call.method} ${call.path.slice(0, 300)} ${String(call.body ?? '').slice(0, 500)}`);

    if (statuses.some((status) => status >= 500)) note(`${statuses} ${JSON.stringify(answer.body).slice(0, 200)}`);
    if (answer.status >= 400 && typeof answer.body !== 'object') note(`${answer.status} that is not JSON`);
    const wrote = call.method !== 'GET' && (await books.changed());
    if (wrote && !mayHavePartlyWorked(call) && statuses.every((status) => status >= 400))
      note(`${statuses} that wrote`);
    return answer;
  }

  return { attempt, findings };
}
