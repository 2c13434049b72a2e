import { ShineError } from '../../base/errors.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import type { Context } from '../../core/app/context.ts';

/** Whether a text can be one visible file name on any system. */
export const isPlainName = (name: string): boolean => /^[^.\-\s/\\:\p{Cc}][^/\\:\p{Cc}]{0,99}$/u.test(name);

export function checkName(name: string, what: string): string {
  if (isPlainName(name)) return name;
  const rule = 'Use up to 100 characters, with no slash or colon, and no dot or dash at the start.';
  throw new ShineError('bad-name', `"${name}" cannot name a ${what}. ${rule}`);
}

/** The error for a name that is not among `known`. `list` is the command that lists them. */
export function notFound({ ui }: Context, code: string, what: string, typed: string, known: string[], list: string) {
  const next = `See: ${ui.commandPrefix} ${list}`;
  return new ShineError(code, `There is no ${what} "${typed}".${didYouMean(typed, known)} ${next}`);
}

export const namesOf = (all: readonly { name: string }[]): string[] => [...new Set(all.map(({ name }) => name))];
