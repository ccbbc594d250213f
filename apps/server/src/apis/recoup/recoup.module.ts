import { Module } from '@nestjs/common';
import { RecoupController } from './recoup.controller';

@Module({ controllers: [RecoupController] })
export class RecoupModule {}
