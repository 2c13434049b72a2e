import type { Mapping } from './source-maps.ts';

/** Translates between the names in a language's sources and those in the JavaScript that its compiler wrote. */
export interface NameMapping {
  /** The name that a property has in the source. Nothing for one of the compiler's own. */
  member(key: string): string | undefined;
  /** The JavaScript for an expression that was typed at a place. */
  translate(expression: string, place: Mapping): string;
}

export const AS_WRITTEN: NameMapping = { member: (key) => key, translate: (expression) => expression };
