// The three versions of a conflicted file.

export interface Versions<T> {
  base: T;
  ours: T;
  theirs: T;
}

export type Side = 'ours' | 'theirs';
export const SIDES = ['ours', 'theirs'] as const;
export const otherThan = (side: Side): Side => (side === 'ours' ? 'theirs' : 'ours');
export const VERSIONS = ['base', ...SIDES] as const;
/** For `mapVersions`, where there is nothing to map yet. */
export const EACH = { base: 'base', ours: 'ours', theirs: 'theirs' } as const;

export const mapVersions = <T, U>(all: Versions<T>, work: (one: T, name: keyof Versions<T>) => U): Versions<U> => ({
  base: work(all.base, 'base'),
  ours: work(all.ours, 'ours'),
  theirs: work(all.theirs, 'theirs'),
});

export const mapSides = <T>(work: (side: Side) => T): Record<Side, T> => ({
  ours: work('ours'),
  theirs: work('theirs'),
});

export type Lines = readonly string[];
