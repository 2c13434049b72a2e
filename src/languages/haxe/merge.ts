import { mergeSyntaxOf } from '../../features/codemodel/merge-syntax.ts';
import type { MergeSyntax } from '../../features/git/language-api.ts';
import { outline } from './outline.ts';

/** Any other variable of an abstract is static, or a property. */
const isConstant = (code: string, parent: string): boolean =>
  parent === 'abstract' && !/\bstatic\b|\b(?:var|final)\s+\w+\s*\(/.test(code);

export const mergeSyntax = (file: string): MergeSyntax => ({
  ...mergeSyntaxOf(outline, file, { isConstant }),
  imports: /^\s*(?:import|using)\s+(?<path>[\w.*]+)(?:\s+(?:as|in)\s+(?<alias>\w+))?\s*;\s*$/,
  importWord: 'import|using',
  actsUnnamed: (line) => /^\s*using\b/.test(line),
  // An import brings all the types of its module, and the constructors of their enums.
  importsBringMore: true,
  blocks: [/#if\b/g, /#end\b/g],
  branch: /^\s*#else/,
});
