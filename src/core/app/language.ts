import type { Setting } from '../config/settings.ts';
import type { Tool } from './tool.ts';

/**
 * All that is particular to one language.
 *
 * Its parts (`syntax`, `project`, `build`, `server`) are added to this interface by the features that use them, each in
 * its `language-api.ts`, so that `core/` imports no feature. A part loads its code on first use.
 */
export interface Language {
  id: string;
  name: string;
  author: string;
  description: string;
  /** Suffixes of its source files, with the dot; the usual one first. */
  extensions: readonly string[];
  settings?: readonly Setting[];
  /** What `doctor` reports and `tools install` installs. */
  tools?: readonly Tool[];
}

/** Whether a file has one of a language's suffixes, in any letter case. A suffix may hold several dots. */
export function isSourceOf({ extensions }: Pick<Language, 'extensions'>, file: string): boolean {
  const lower = file.toLowerCase();
  return extensions.some((suffix) => lower.endsWith(suffix.toLowerCase()));
}
