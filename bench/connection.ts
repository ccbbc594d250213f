import { randomUUID } from 'node:crypto';
import { connect, type Socket } from 'node:net';

export interface Call {
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH';
  readonly path: string;
  readonly body?: unknown;
  /** Whole lines, each ending in CRLF. */
  readonly headers?: string;
}

/** A POST under a new idempotency key. */
export function command(path: string, body: object): Call {
  return { method: 'POST', path, headers: `idempotency-key: ${randomUUID()}\r\n`, body };
}

export function consumption(account: string, more?: object): Call {
  return command(`/v1/accounts/${account}/consumptions`, { amount: 3, ...more });
}

/** One keep-alive HTTP connection. It is this bare because the load shares two cores with what it measures. */
export class Connection {
  private readonly socket: Socket;
  private received: Buffer[] = [];
  private waiting: { resolve(body: Buffer): void; reject(error: Error): void } | undefined;

  constructor(
    url: URL,
    private readonly key: string,
  ) {
    this.socket = connect({ host: url.hostname, port: Number(url.port), noDelay: true });
    this.socket.on('data', (chunk: Buffer) => this.receive(chunk));
    this.socket.on('error', (error) => this.waiting?.reject(error));
    this.socket.on('close', () => this.waiting?.reject(new Error('The server closed the connection')));
  }

  /** The body of the answer. Anything but a success is an error. */
  send({ method, path, body, headers = '' }: Call): Promise<Buffer> {
    const json = body === undefined ? '' : JSON.stringify(body);
    const content = json && `content-type: application/json\r\ncontent-length: ${Buffer.byteLength(json)}\r\n`;
    this.socket.write(
      `${method} ${path} HTTP/1.1\r\nhost: bench\r\nauthorization: Bearer ${this.key}\r\n${headers}${content}\r\n${json}`,
    );
    return new Promise((resolve, reject) => (this.waiting = { resolve, reject }));
  }

  close(): void {
    this.waiting = undefined;
    this.socket.destroy();
  }

  private receive(chunk: Buffer): void {
    this.received.push(chunk);
    const bytes = this.received.length === 1 ? chunk : Buffer.concat(this.received);
    const headEnd = bytes.indexOf('\r\n\r\n');
    if (headEnd === -1) return;
    const head = bytes.toString('latin1', 0, headEnd);
    const body = bytes.subarray(headEnd + 4);
    if (body.length < Number(/content-length: (\d+)/i.exec(head)?.[1])) return;

    this.received = [];
    if (head.startsWith('HTTP/1.1 2')) this.waiting?.resolve(body);
    else this.waiting?.reject(new Error(`${head.split('\r\n')[0]}: ${body.toString()}`));
  }
}
