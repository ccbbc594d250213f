import type { ArgumentMetadata, PipeTransform, Type } from '@nestjs/common';
import { readBody, readQuery } from './read';

/** Reads a body or a query as a class of declared fields. */
export class ShapePipe<T extends object> implements PipeTransform<unknown, T> {
  constructor(private readonly shape: Type<T>) {}

  transform(value: unknown, { type }: ArgumentMetadata): T {
    return type === 'query' ? readQuery(this.shape, value) : readBody(this.shape, value);
  }
}
