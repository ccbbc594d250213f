import type { Endpoint, Reader } from './endpoints';
import { BYTES_PER_TOKEN } from './estimate';
import { objects, parse } from './json';
import { EventSplitter } from './server-sent-events';
import type { Tally } from './tally';

/** Counts a provider's answer from its bytes. Its first character says whether it is JSON or a stream of events. */
export class AnswerBody {
  private readonly decoder = new TextDecoder();
  private readonly events = new EventSplitter((data) => this.readJson(data));
  private readonly read: Reader;
  private format: 'json' | 'events' | undefined;
  private json = '';
  private understood = false;

  constructor(
    endpoint: Endpoint,
    private readonly tally: Tally,
  ) {
    this.read = endpoint.reader(tally);
  }

  write(bytes: Uint8Array): void {
    const text = this.decoder.decode(bytes, { stream: true });
    if (!this.format && /\S/.test(text)) this.format = /^\s*[{[]/.test(text) ? 'json' : 'events';
    if (this.format === 'json') this.json += text;
    else this.events.write(text);
  }

  /** False if none of it came from a model: it was empty, say, or a proxy's page. */
  end(): boolean {
    if (this.format !== 'json') {
      this.events.end();
      return this.understood;
    }
    this.readJson(this.json);
    // The provider did the work of an answer that was cut short, so its length stands in for its text.
    if (!this.understood) this.tally.output(this.json.slice(0, (this.tally.most.output_tokens || 1) * BYTES_PER_TOKEN));
    return true;
  }

  /** Gemini's stream is one array, unless it is asked for events. */
  private readJson(json: string): void {
    for (const event of objects([parse(json)].flat())) {
      this.understood = true;
      this.read(event);
    }
  }
}
