import type { Language } from '../../core/app/language.ts';
import { SyntaxCommands } from './commands.ts';
import type { Grammar, Pattern, TokenContext } from './language-api.ts';
import { validateGrammar } from './validate.ts';
import { vimPattern } from './vim-pattern.ts';

/** What Lua needs for one filetype: `shine.Rules` in `lua/shine/syntax/catalog.lua`. */
export interface Rules {
  commands: string[];
  contexts: Record<string, TokenContext>;
  embeds: Record<string, string>;
  /** For the filetype itself, and for each grammar that it embeds. */
  editing: Record<string, ReturnType<typeof editingOf>>;
}

/** What some languages give to Neovim. */
export interface Catalog {
  /** By suffix, in small letters. */
  suffixes: Record<string, { filetype: string; language: string }>;
  /** By filetype. */
  grammars: Record<string, { language: string; rules: Rules }>;
}

export function compileGrammar(grammar: Grammar, known: readonly Grammar[]): Rules {
  const compiled = new SyntaxCommands(grammar, known);
  const editing = Object.fromEntries(compiled.used.map((used) => [used.filetype, editingOf(used)]));
  return { commands: compiled.lines(), contexts: compiled.contexts, embeds: compiled.embeds, editing };
}

/** Compiles a language. Its grammars may embed each other, and those of the `others`. */
export async function compileLanguage({ id, syntax }: Language, others: readonly Language[]): Promise<Catalog> {
  const catalog: Catalog = { suffixes: {}, grammars: {} };
  const claim = (suffix: string, filetype: string): void => {
    catalog.suffixes[suffix.toLowerCase()] = { filetype, language: id };
  };
  for (const [suffix, filetype] of Object.entries(syntax?.filetypes ?? {})) claim(suffix, filetype);
  const own = (await syntax?.grammars()) ?? [];
  for (const grammar of own) validateGrammar(grammar, `The grammar ${grammar.filetype} of ${id}`);
  const foreign = await Promise.all(others.map((other) => other.syntax?.grammars() ?? []));
  for (const grammar of own.filter(({ extensions }) => extensions?.length)) {
    for (const suffix of grammar.extensions ?? []) claim(suffix, grammar.filetype);
    catalog.grammars[grammar.filetype] = { language: id, rules: compileGrammar(grammar, [...own, ...foreign.flat()]) };
  }
  return catalog;
}

/** Of two catalogs that claim the same, the earlier wins. */
export const mergeCatalogs = (catalogs: readonly Catalog[]): Catalog => ({
  suffixes: Object.assign({}, ...catalogs.toReversed().map(({ suffixes }) => suffixes)),
  grammars: Object.assign({}, ...catalogs.toReversed().map(({ grammars }) => grammars)),
});

/** `shine.Editing` in `lua/shine/syntax/catalog.lua`. */
function editingOf(grammar: Grammar) {
  const { blocks = [], ...lines } = grammar.indent ?? {};
  const translated = Object.entries<Pattern>(lines).map(([name, pattern]) => [name, vimPattern(pattern)]);
  return {
    plain: grammar.defaultContext ?? 'code',
    brackets: grammar.brackets ?? [],
    pairs: grammar.autoClosingPairs ?? [],
    line_comment: grammar.lineComment,
    block_comment: grammar.blockComment,
    blocks: blocks.map((block) => block.map(vimPattern)),
    indent: Object.fromEntries(translated),
  };
}
