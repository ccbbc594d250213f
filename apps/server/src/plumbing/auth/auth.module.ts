import { Database } from '@app/database';
import { Keys } from '@app/keys';
import { Clock } from '@app/ledger';
import { Settings } from '@app/settings';
import { Global, Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AccessGuard } from './access.guard';
import { Gate } from './gate';
import { Reach } from './reach';

export const ADMIN_SECRET = Symbol('the secret of the admin key');

@Global()
@Module({
  providers: [
    Gate,
    Reach,
    { provide: APP_GUARD, useClass: AccessGuard },
    {
      provide: Keys,
      inject: [Database, ADMIN_SECRET, Clock, Settings],
      useFactory: (database: Database, secret: string, clock: Clock, { sandbox }: Settings) =>
        new Keys(database, secret, { now: () => clock.now(), canJump: sandbox }),
    },
  ],
  exports: [Keys, Reach],
})
export class AuthModule {}
