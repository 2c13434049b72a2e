import { mergeSyntaxOf } from '../../features/codemodel/merge-syntax.ts';
import type { MergeSyntax } from '../../features/git/language-api.ts';
import { outline } from './outline.ts';

/** The name of a method, as Spock's tests have them. */
const QUOTED_NAME = /(?<=^[ \t]*(?:def|void)[ \t]+)(?:"[^"\r\n]*"|'[^'\r\n]*')(?=\s*\()/gm;
const asName = (quoted: string): string => quoted.replace(/\W/g, '_');

export const mergeSyntax = (file: string): MergeSyntax => ({
  ...mergeSyntaxOf({ ...outline, codeOf: (text) => outline.codeOf(text.replace(QUOTED_NAME, asName)) }, file),
  imports: /^\s*import\s+(?:static\s+)?(?<path>[\p{ID_Continue}$.*]+)(?:\s+as\s+(?<alias>\w+))?[\s;]*$/u,
  // An imported getter is also used as a property.
  actsUnnamed: (line) => /\bstatic\b.*\.(?:get|set|is)[A-Z]/.test(line),
});
