import { Module } from '@nestjs/common';
import { KeysController } from './keys/keys.controller';

@Module({
  // prettier-ignore
  controllers: [
    KeysController,
  ],
})
export class NativeModule {}
