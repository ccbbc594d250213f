import { Module } from '@nestjs/common';
import { JournalController } from './journal/journal.controller';
import { KeysController } from './keys/keys.controller';

@Module({
  // prettier-ignore
  controllers: [
    JournalController,
    KeysController,
  ],
})
export class NativeModule {}
