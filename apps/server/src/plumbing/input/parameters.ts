import { Body, createParamDecorator, type ExecutionContext, Query, type Type } from '@nestjs/common';
import { ApiBody, ApiParam, ApiQuery } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ApiError } from '../errors/api-error';
import { fieldsOf, isRequired } from './field';
import { readBody } from './read';
import { ShapePipe } from './shape.pipe';
import { isUuid, readName } from './text';

/** A handler's parameter that is read from the request, with the decorators that describe it in OpenAPI. */
export function requestParameter(
  read: (request: FastifyRequest, reply: FastifyReply) => unknown,
  ...descriptions: MethodDecorator[]
): ParameterDecorator {
  const parameter = createParamDecorator((_: unknown, context: ExecutionContext) =>
    read(context.getArgByIndex(0), context.getArgByIndex(1)),
  );
  return described(parameter(), descriptions);
}

function described(parameter: ParameterDecorator, descriptions: MethodDecorator[]): ParameterDecorator {
  return (target, method = '', index) => {
    parameter(target, method, index);
    const descriptor = Object.getOwnPropertyDescriptor(target, method) as PropertyDescriptor;
    for (const describe of descriptions) describe(target, method, descriptor);
  };
}

/** Hands the parameter's declared class to `decorate`, once, when the controller is loaded. */
function shaped(decorate: (shape: Type<object>) => ParameterDecorator): ParameterDecorator {
  return (target, method = '', index) => {
    const shape = (Reflect.getMetadata('design:paramtypes', target, method) as Type<object>[])[index];
    if (!shape || fieldsOf(shape).size === 0) {
      throw new Error(`Parameter ${index} of ${String(method)} needs a class with fields, imported as a value`);
    }
    decorate(shape)(target, method, index);
  };
}

/** The body, validated as the parameter's class. */
export const ValidBody = (): ParameterDecorator =>
  shaped((shape) => described(Body(new ShapePipe(shape)), [describeBody(shape)]));

/** Without an example, Swagger UI offers a body with "string" in every optional field, which would be refused. */
function describeBody(shape: Type<object>): MethodDecorator {
  const fields = [...fieldsOf(shape)].map(([name, field]) => ({ name, ...field }));
  const shown = fields.filter(({ example }) => example !== undefined);
  const value = Object.fromEntries(shown.map(({ name, example }) => [name, example]));
  const complete = fields.every(({ name, optional }) => optional || name in value);
  const required = fields.some(({ optional }) => !optional);
  return ApiBody({ type: shape, required, ...(complete && { examples: { simple: { value } } }) });
}

/** The query, validated as the parameter's class. */
export const ValidQuery = (): ParameterDecorator =>
  shaped((shape) => described(Query(new ShapePipe(shape)), describeQuery(shape)));

/** Field by field, because given the class, Nest would leave a field's choices out. */
function describeQuery(shape: Type<object>): MethodDecorator[] {
  return [...fieldsOf(shape)].map(([name, field]) => {
    const { description, example } = field;
    const schema = { ...(field.schema as object), default: field.default, example };
    return ApiQuery({ name, description, required: isRequired(field), schema });
  });
}

/** The UUID of a `thing` in the path. Anything else names nothing, so it is 404. */
export const PathId = (thing: string, name = 'id'): ParameterDecorator =>
  requestParameter(
    (request) => {
      const id = (request.params as Record<string, string>)[name];
      if (isUuid(id)) return id.toLowerCase();
      throw new ApiError('not_found', `There is no such ${thing}: its id would be a UUID.`);
    },
    ApiParam({ name, type: String, format: 'uuid', description: `The ${thing}'s id.` }),
  );

/** A name of 1 to 255 characters in the path. */
export const PathName = (name: string, description: string): ParameterDecorator =>
  requestParameter(
    (request) => readName(name, (request.params as Record<string, string>)[name]),
    ApiParam({ name, type: String, description }),
  );

/** For a command that takes no fields, and so must not seem to accept any. */
export const EmptyBody = (): ParameterDecorator => requestParameter((request) => readBody(Object, request.body));
