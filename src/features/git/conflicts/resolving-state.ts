// The little about conflicts that git does not remember itself.

import { rmSync } from 'node:fs';
import * as v from 'valibot';
import { readStored, type StoredFormat, writeState } from '../../../core/config/store.ts';
import type { Porcelain } from '../porcelain.ts';
import type { Repository } from '../repository.ts';

interface Resolving {
  /** The commit at which the conflicts arose. */
  head: string;
  /** The objects that the user keeps although they hold markers. */
  kept: string[];
}

const FILE = 'shine-resolving.json';
const FORMAT: StoredFormat<Resolving> = {
  version: 1,
  schema: v.object({ head: v.string(), kept: v.array(v.string()) }),
};

function recordAt(repo: Repository, { head }: Porcelain): Resolving | undefined {
  const record = repo.has(FILE) ? readStored(repo.own(FILE), FORMAT) : undefined;
  return record?.head === (head ?? '') ? record : undefined;
}

/** After `stash pop` no operation is in progress, so only the record tells that a choice can still be changed. */
export function isResolving(repo: Repository, found: Porcelain): boolean {
  return found.unmerged.size > 0 || repo.state() !== 'normal' || recordAt(repo, found) !== undefined;
}

export const keptObjects = (repo: Repository, found: Porcelain): string[] => recordAt(repo, found)?.kept ?? [];

export function noteChoice(repo: Repository, found: Porcelain, kept: readonly string[]): void {
  writeState(repo.own(FILE), FORMAT, { head: found.head ?? '', kept: [...keptObjects(repo, found), ...kept] });
}

export const endResolving = (repo: Repository): void => rmSync(repo.own(FILE), { force: true });
