import { ArrayMaxSize, ArrayNotEmpty } from 'class-validator';
import { Faultless, Field } from '../../plumbing/input/field';
import { MAX_NAME, textFault } from '../../plumbing/input/text';

const MAX_NAMES = 20;

export function OnlyFor(credits: string): PropertyDecorator {
  const fault = { message: `must be a list of 1 to ${MAX_NAMES} names` };
  const items = { type: 'string', minLength: 1, maxLength: MAX_NAME };
  const description = `The only prices, or else models, that ${credits} pay for. A final \`*\` matches any ending.`;
  const namesFault = (names: unknown): string | undefined => {
    const [first] = (Array.isArray(names) ? names : []).flatMap((name) => textFault(name, 1, MAX_NAME) ?? []);
    return first && `names ${first}`;
  };
  return Field(
    { optional: true, description, schema: { type: 'array', items, minItems: 1, maxItems: MAX_NAMES } },
    ArrayNotEmpty(fault),
    ArrayMaxSize(MAX_NAMES, fault),
    Faultless(namesFault),
  );
}
