// The conditions of a `codemodel` query: `KEY=PATTERN,KEY=PATTERN`.
import { ShineError } from '../../base/errors.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import { matchesWildcard } from '../../base/text/wildcard.ts';

interface Filter {
  /** Whether the values fit every condition on their keys. */
  accepts(values: Readonly<Record<string, string>>): boolean;
  /** The longest text that a record must hold to fit the conditions on these keys. */
  needle(...keys: string[]): string;
}

export function parseFilter(query: string, keys: readonly string[]): Filter {
  // A comma in a value, as in `signature=add(a,b)`, starts no condition.
  const parts = query.trim() ? query.split(/,(?=\s*\w+\s*=)/) : [];
  const conditions = parts.map((part) => {
    const [, key = part, pattern] = /^\s*(\w+)\s*=(.*)$/s.exec(part) ?? [];
    if (pattern !== undefined && keys.includes(key)) return { key, pattern: pattern.trim() };
    const form = `Write KEY=VALUE,KEY=VALUE with these keys: ${keys.join(', ')}.`;
    throw new ShineError('bad-query', `"${part}" is no condition.${didYouMean(key, keys)} ${form}`);
  });
  return {
    accepts: (values) =>
      conditions.every(({ key, pattern }) => values[key] === undefined || matchesWildcard(pattern, values[key])),
    needle: (...wanted) =>
      conditions
        .flatMap(({ key, pattern }) => (wanted.includes(key) ? pattern.split(/[*?]/) : []))
        .reduce((longest, piece) => (piece.length > longest.length ? piece : longest), ''),
  };
}
