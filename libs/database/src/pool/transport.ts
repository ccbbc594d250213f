import { once } from 'node:events';
import { isIP, Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { connect as connectTls, type PeerCertificate, TLSSocket } from 'node:tls';
import { serialize } from 'pg-protocol';
import type { Address } from '../address/address';
import type { Tls } from '../address/tls';
import { Handshake } from './handshake';

const KEEP_ALIVE_MS = 10_000;

/**
 * The stream that `pg` is given in place of a socket of its own, and uses as one. It does the TLS itself, so that the
 * handshake can be checked, and so that a connection can be corked and cut whether or not it is encrypted.
 */
export class Transport extends Duplex {
  private socket: Socket = this.watch(new Socket());
  private readonly handshake: Handshake;

  constructor(
    private readonly address: Address,
    private readonly tls: Tls,
  ) {
    super();
    this.handshake = new Handshake(address.auth, tls !== false);
  }

  get processId(): number | undefined {
    return this.handshake.processId;
  }

  connect(): void {
    this.open().then(
      () => this.emit('connect'),
      (error: Error) => this.destroy(error),
    );
  }

  setNoDelay(noDelay: boolean): void {
    this.socket.setNoDelay(noDelay);
  }

  ref(): void {
    this.socket.ref();
  }

  unref(): void {
    this.socket.unref();
  }

  /** What SCRAM binds the channel to. */
  getPeerCertificate(): PeerCertificate | undefined {
    return this.socket instanceof TLSSocket ? this.socket.getPeerCertificate() : undefined;
  }

  /** `pg` takes all that comes, at once. */
  override _read(): void {}

  override _writev(chunks: { chunk: Buffer }[], done: () => void): void {
    this.socket.write(Buffer.concat(chunks.map(({ chunk }) => chunk)));
    done();
  }

  override _final(done: () => void): void {
    this.socket.end(done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.socket.destroy();
    done(error);
  }

  private async open(): Promise<void> {
    const { socket: to, client, negotiation } = this.address;
    await once(this.socket.connect(to), 'connect');
    this.socket.setKeepAlive(true, KEEP_ALIVE_MS);
    if (this.tls) {
      if (negotiation === 'postgres') await this.askForTls();
      const { host } = client;
      const names = { host, servername: isIP(host) ? undefined : host };
      const ALPNProtocols = negotiation === 'direct' ? ['postgresql'] : undefined;
      this.socket = this.watch(connectTls({ ...this.tls, ...names, ALPNProtocols, socket: this.socket }));
      await once(this.socket, 'secureConnect');
    }
    this.socket.on('data', (chunk: Buffer) => this.receive(chunk));
  }

  /** Anything after the server's one letter would be plain text, which anyone on the way could have added. */
  private async askForTls(): Promise<void> {
    this.socket.write(serialize.requestSsl());
    const answer = String((await once(this.socket, 'data'))[0]);
    if (answer === 'N') throw new Error('The server does not support SSL connections');
    if (answer !== 'S') throw new Error('The server did not understand the request for SSL');
  }

  private receive(chunk: Buffer): void {
    try {
      if (!this.handshake.isOver) this.handshake.read(chunk);
    } catch (error) {
      return void this.destroy(error as Error);
    }
    this.push(chunk);
  }

  private watch(socket: Socket): Socket {
    return socket.on('error', (error) => this.destroy(error)).on('close', () => this.destroy());
  }
}
