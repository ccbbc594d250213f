import { type CliOptions, type CliResult, spawnCli } from './cli';
import { eventually } from './eventually';
import { send } from './send';

export interface Server {
  url: string;
  pid: number;
  /** Everything it has printed so far. */
  output(): string;
  /** Sends the signal and waits for the process to end. */
  stop(signal?: NodeJS.Signals): Promise<CliResult>;
}

/** Runs `credit-ledger serve` on a free port, with just the settings given. */
export async function startServer(env: CliOptions['env'], cwd?: string, checkout?: string): Promise<Server> {
  const { child, output, exited } = spawnCli(['serve'], { env: { PORT: '0', ...env }, cwd, checkout });
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', function findAddress() {
      const address = /credit-ledger is listening on (\S+)\n/.exec(output.stdout)?.[1];
      if (!address) return;
      child.stdout.off('data', findAddress);
      resolve(address);
    });
    exited.then(({ stdout, stderr }) => reject(new Error(`The server did not start:\n${stdout}${stderr}`)), reject);
  });

  return {
    url,
    pid: child.pid!,
    output: () => output.stdout + output.stderr,
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
}

/** Waits until a server has filled the read models that an upgrade added. */
export function untilUpgraded(url: string): Promise<void> {
  return eventually(async () => {
    expect((await send(url, { method: 'GET', path: '/health/ready' })).body).toMatchObject({ upgrading: false });
  }, 100_000);
}
