import { mergeSyntaxOf } from '../../features/codemodel/merge-syntax.ts';
import type { MergeSyntax } from '../../features/git/language-api.ts';
import { markup } from '../../features/git/merge/markup.ts';
import { outline } from './outline.ts';

const METADATA = /\[[A-Z]\w*(?:\([^()]*\))?\]\s*/g;
const imports = /^\s*import\s+(?<path>[\p{ID_Continue}$.*]+)[\s;]*$/u;

export function mergeSyntax(file: string): MergeSyntax {
  const script = { ...mergeSyntaxOf(outline, file, { annotation: METADATA }), imports };
  if (!/\.mxml$/i.test(file)) return script;
  // The order of components is their order on the screen, so only declarations are members.
  const declared = (text: string) =>
    markup.membersOf(text).filter(({ name }) => /^\/(?:\w+:)?Declarations\/[^/]*$/.test(name));
  const membersOf = (text: string) =>
    [...script.membersOf(text).slice(1), ...declared(text)].sort((a, b) => a.start - b.start);
  // In a script, `i<n` and `Vector.<int>` open no tag.
  return { ...markup, imports, membersOf, blocks: [/(?<![\w.)\]])<[\w:]/g, /<\/|\/>/g] };
}
