import { Client, type ClientConfig } from 'pg';

export const AUTH_METHODS = ['password', 'md5', 'gss', 'sspi', 'scram-sha-256', 'oauth', 'none'];

/** libpq's `channel_binding` and `require_auth`. */
export interface AuthRules {
  channelBinding: 'disable' | 'prefer' | 'require';
  methods: readonly string[];
}

/**
 * A driver client that hangs up, before it has sent anything of the password, on a server that does not authenticate
 * as the rules demand. `pg` itself binds the channel only where the server offers to, which an impostor would not.
 */
export function clientObeying({ channelBinding, methods }: AuthRules): typeof Client {
  return class extends Client {
    constructor(config?: string | ClientConfig) {
      super(config);
      const { connection } = this;
      const check = (method: string, bound = false): void => {
        const unbound = channelBinding === 'require' && !bound;
        if (!unbound && methods.includes(method)) return;
        const demand = unbound ? 'channel_binding=require needs SCRAM over TLS' : 'require_auth does not allow it';
        connection.stream.destroy();
        connection.emit('error', new Error(`the server's authentication is "${method}", and ${demand}`));
        // What came in the same packet must not let the connection through after all.
        connection.removeAllListeners('readyForQuery');
      };

      // These run before the driver's own listeners, which it adds when it connects.
      let authenticated = false;
      const accept = (): void => void (authenticated = true);
      connection.on('authenticationCleartextPassword', () => check('password'));
      connection.on('authenticationMD5Password', () => check('md5'));
      connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) =>
        check('scram-sha-256', Boolean(this.ssl) && mechanisms.includes('SCRAM-SHA-256-PLUS')),
      );
      for (const last of ['CleartextPassword', 'MD5Password', 'SASLFinal'])
        connection.on(`authentication${last}`, accept);
      for (const next of ['authenticationOk', 'readyForQuery'])
        connection.once(next, () => authenticated || check('none'));
    }
  };
}
