import { ShineError } from '../../base/errors.ts';

/** Whether a text can be one visible file name on any system. */
export const isPlainName = (name: string): boolean => /^[^.\-\s/\\:\p{Cc}][^/\\:\p{Cc}]{0,99}$/u.test(name);

export function checkName(name: string, what: string): string {
  if (isPlainName(name)) return name;
  const rule = 'Use up to 100 characters, with no slash or colon, and no dot or dash at the start.';
  throw new ShineError('bad-name', `"${name}" cannot name a ${what}. ${rule}`);
}
