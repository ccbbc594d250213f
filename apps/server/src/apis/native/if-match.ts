import { ApiHeader } from '@nestjs/swagger';
import { invalid } from '../../plumbing/errors/api-error';
import { requestParameter } from '../../plumbing/input/parameters';

const QUOTED_VERSION = /^"(0|[1-9]\d{0,14})"$/;

/** The version that a `PUT` means to replace, if it names one. */
export const IfMatch = (): ParameterDecorator =>
  requestParameter(
    ({ headers: { 'if-match': given } }) => {
      if (given === undefined) return undefined;
      if (QUOTED_VERSION.test(given)) return Number(given.slice(1, -1));
      throw invalid('If-Match', 'must be one version in double quotes, such as "3", or "0" for none yet');
    },
    ApiHeader({
      name: 'If-Match',
      required: false,
      description:
        'Makes the change only if this is the latest `version`, as in `"3"`. `"0"` means that there is none.',
      schema: { type: 'string' },
    }),
  );
