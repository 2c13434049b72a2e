import type { Mapping } from './source-maps.ts';

/** Goes between the names in a language's sources and those in the JavaScript that its compiler wrote. */
export interface Names {
  /** The name that a property has in the source. Nothing for one of the compiler's own. */
  member(key: string): string | undefined;
  /** The JavaScript for an expression that was typed at a place. */
  translate(expression: string, place: Mapping): string;
}

export const AS_WRITTEN: Names = { member: (key) => key, translate: (expression) => expression };
