import { Database } from '@app/database';
import { Keys } from '@app/keys';
import { Global, Module } from '@nestjs/common';
import { Gate } from './gate';
import { Reach } from './reach';

export const ADMIN_SECRET = Symbol('the secret of the admin key');

@Global()
@Module({
  providers: [
    Gate,
    Reach,
    {
      provide: Keys,
      inject: [Database, ADMIN_SECRET],
      useFactory: (database: Database, secret: string) =>
        new Keys(database, secret, () => Promise.resolve(new Date().toISOString())),
    },
  ],
  exports: [Keys, Reach],
})
export class AuthModule {}
