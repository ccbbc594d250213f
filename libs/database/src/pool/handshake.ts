export const AUTH_METHODS = ['password', 'md5', 'gss', 'sspi', 'scram-sha-256', 'oauth', 'none'];

/** libpq's `channel_binding` and `require_auth`. */
export interface AuthRules {
  channelBinding: 'disable' | 'prefer' | 'require';
  methods: readonly string[];
}

/** The codes of PostgreSQL's authentication messages. */
const [OK, PASSWORD, MD5, SASL, SASL_CONTINUE, SASL_FINAL] = [0, 3, 5, 10, 11, 12];
/** A message starts with a letter, and then a length that counts itself. */
const HEADER_BYTES = 5;

/**
 * Reads the server's first messages before `pg` does, and throws if it does not authenticate as the rules demand.
 * `pg` itself answers any method, and binds the channel only where the server offers to, which an impostor would not.
 */
export class Handshake {
  isOver = false;
  /** As the server announces it. A pooler makes one up. */
  processId: number | undefined;
  private unread: Buffer = Buffer.alloc(0);
  private authenticated = false;

  constructor(
    private readonly rules: AuthRules,
    private readonly encrypted: boolean,
  ) {}

  read(chunk: Buffer): void {
    this.unread = Buffer.concat([this.unread, chunk]);
    while (!this.isOver && this.unread.length >= HEADER_BYTES) {
      const end = 1 + this.unread.readUInt32BE(1);
      if (this.unread.length < end) return;
      const [kind, body] = [this.unread.toString('latin1', 0, 1), this.unread.subarray(HEADER_BYTES, end)];
      this.unread = this.unread.subarray(end);

      if (kind === 'R') this.onAuthentication(body);
      if (kind === 'K') this.processId = body.readInt32BE();
      if (kind === 'Z' && !this.authenticated) this.check('none');
      this.isOver = kind === 'Z';
    }
  }

  private onAuthentication(body: Buffer): void {
    const code = body.readInt32BE();
    if (code === PASSWORD) this.check('password');
    else if (code === MD5) this.check('md5');
    else if (code === SASL) this.check('scram-sha-256', this.encrypted && offersBinding(body));
    else if (code === OK && !this.authenticated) this.check('none');
    else if (![OK, SASL_CONTINUE, SASL_FINAL].includes(code)) {
      throw new Error('the server asks for a kind of authentication that is not supported, such as GSSAPI');
    }
    this.authenticated ||= [PASSWORD, MD5, SASL_FINAL].includes(code);
  }

  private check(method: string, bound = false): void {
    const unbound = this.rules.channelBinding === 'require' && !bound;
    if (!unbound && this.rules.methods.includes(method)) return;
    const demand = unbound ? 'channel_binding=require needs SCRAM over TLS' : 'require_auth does not allow it';
    throw new Error(`the server's authentication is "${method}", and ${demand}`);
  }
}

function offersBinding(saslRequest: Buffer): boolean {
  return saslRequest.toString('latin1', 4).split('\0\0')[0]?.split('\0').includes('SCRAM-SHA-256-PLUS') ?? false;
}
