import { type Grammar, PUNCTUATION, type Rule, type Scope, type Switch, type TokenContext } from './language-api.ts';
import { sourceOf, vimLiteral, vimPattern } from './vim-pattern.ts';

/** After a jump, Neovim goes back one and a half times this far, and then on to an anchor. */
const SYNC_LINES = 1000;
const SYNC_SEARCH_LINES = 3000;
/** How far above a change Neovim colours again, in a grammar whose patterns look across lines. */
const LINE_BREAKS = 40;

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** Neovim's older engine is several times faster on patterns such as these. */
const quote = (pattern: string): string => `"\\%#=1${pattern}"`;

/** Turns a grammar, and those that it embeds, into `:syntax` commands. */
export class SyntaxCommands {
  /** What each syntax group holds. */
  readonly contexts: Record<string, TokenContext> = {};
  /** The groups that hold another language, with its name. */
  readonly embeds: Record<string, string> = {};
  /** The grammars in use, the root first. */
  readonly used: Grammar[] = [];

  private readonly includes = new Set<string>();
  private readonly rules: string[] = [];
  private readonly anchors: string[] = [];
  /** Of rules at one place Neovim takes the last defined, so a switch's own rules wait for the language that it embeds. */
  private readonly waiting: (() => void)[] = [];
  private looksAcrossLines = false;
  private count = 0;

  constructor(
    private readonly root: Grammar,
    private readonly known: readonly Grammar[],
  ) {
    this.clusterOf(root.filetype);
    for (const define of this.waiting) define();
  }

  lines(): string[] {
    const { wordBoundaries = PUNCTUATION, anchor } = this.root;
    const inWords = [...PUNCTUATION].filter((char) => !wordBoundaries.includes(char)).map((char) => char.charCodeAt(0));
    const linked = Object.entries(this.contexts).filter(([, context]) => context !== 'code');
    return [
      // Neovim's own files come first, since they change the settings that follow.
      ...[...this.includes].flatMap((name) => [
        `silent! syntax include @${this.nameOf(name)} syntax/${name}.vim`,
        'unlet! b:current_syntax',
      ]),
      'syntax sync clear',
      'syntax case match',
      'syntax spell notoplevel',
      `syntax iskeyword ${['@', '48-57', '_', '192-255', ...inWords].join(',')}`,
      ...this.rules,
      `syntax sync minlines=${SYNC_LINES} maxlines=${SYNC_SEARCH_LINES} linebreaks=${this.looksAcrossLines ? LINE_BREAKS : 0}`,
      ...(anchor ? [`syntax sync match shineAnchor grouphere NONE ${quote(vimPattern(anchor))}`] : []),
      ...this.anchors,
      ...linked.map(([group, context]) => `highlight default link ${group} Shine${capitalised(context)}`),
    ];
  }

  private nameOf(language: string): string {
    return `shine${capitalised(language.replace(/\W/g, '_'))}`;
  }

  private grammarOf(language: string): Grammar | undefined {
    return [this.root, ...this.known].find(({ filetype }) => filetype === language);
  }

  /** The cluster of a language's outermost rules. They are defined on first use. */
  private clusterOf(language: string): string {
    const grammar = this.grammarOf(language);
    const cluster = this.nameOf(language);
    if (!grammar) this.includes.add(language);
    if (!grammar || this.used.includes(grammar)) return `@${cluster}`;
    this.used.push(grammar);
    const contained = grammar !== this.root;
    const { defaultContext = 'code', keywords = {} } = grammar;
    const groups: string[] = [];
    if (defaultContext !== 'code') {
      groups.push(this.define('match', this.group(defaultContext), [quote('\\k\\+\\|\\S')], contained));
    }
    for (const [context, words] of Object.entries(keywords)) {
      // The backslashes keep a word such as "contains" from being read as an option.
      const escaped = words.map((word) => word.replace(/^.|[\\|"]/gu, '\\$&'));
      if (words.length) groups.push(this.define('keyword', this.group(context as TokenContext), escaped, contained));
    }
    groups.push(...this.scope(grammar, contained));
    if (groups.length) this.rules.push(`syntax cluster ${cluster} contains=${groups.join(',')}`);
    return `@${cluster}`;
  }

  /** Neovim's bracket matching goes by the name: it leaves out groups with "string", "comment" or "character" in it. */
  private group(context: TokenContext): string {
    const kind = context === 'regex' ? 'RegexCharacters' : capitalised(context);
    const group = `${this.nameOf(this.root.filetype)}${kind}${++this.count}`;
    this.contexts[group] = context;
    return group;
  }

  private define(kind: string, group: string, parts: (string | false | undefined)[], contained = true): string {
    this.rules.push([`syntax ${kind} ${group}`, contained && 'contained', ...parts].filter(Boolean).join(' '));
    return group;
  }

  private pattern(pattern: Rule['match']): string {
    this.looksAcrossLines ||= sourceOf(pattern).includes('\\n');
    return quote(vimPattern(pattern));
  }

  private scope({ patterns = [], switches = [] }: Scope, contained = true): string[] {
    return [
      ...patterns.toReversed().map((rule) => this.rule(rule, contained)),
      ...switches.toReversed().map((change) => this.switch(change, contained)),
    ];
  }

  private rule(rule: Rule, contained: boolean): string {
    const { context, match, end, skip } = rule;
    const group = this.group(context);
    const inside = this.scope(rule);
    // What cannot end a token cannot start one inside it either, as in "\${".
    if (skip && inside.length) inside.push(this.define('match', this.group(context), [this.pattern(skip)]));
    if (context === 'comment') inside.push('@Spell');
    if (rule.nests) inside.push(group);
    const contains = inside.length > 0 && `contains=${inside.join(',')}`;
    if (!end) return this.define('match', group, [this.pattern(match), contains], contained);
    const parts = [`matchgroup=${group}`, `start=${this.pattern(match)}`, skip && `skip=${this.pattern(skip)}`];
    return this.define('region', group, [...parts, this.ends(this.pattern(end), rule), contains], contained);
  }

  private ends(end: string, { multiline }: Rule | Switch): string {
    return multiline ? `end=${end}` : `end=${end} excludenl end="$"`;
  }

  private switch(change: Switch, contained: boolean): string {
    const { language, context, balance, hardEnd } = change;
    const group = this.group('code');
    this.embeds[group] = language;
    const contains = `contains=@${group}Inside`;
    const delimiters = context && `matchgroup=${this.group(context)}`;
    const parts = [delimiters, `start=${this.pattern(change.start)}`, this.ends(this.pattern(change.end), change)];
    this.define('region', group, [...parts, hardEnd && 'keepend', contains], contained);
    const anchor = !contained && hardEnd && this.grammarOf(language)?.anchor;
    if (anchor) this.anchors.push(`syntax sync match ${group}Anchor grouphere ${group} ${this.pattern(anchor)}`);
    this.waiting.push(() => {
      const inside = [this.clusterOf(language), ...this.scope(change)];
      if (balance) {
        const [start, end] = balance.map((text) => quote(vimLiteral(text)));
        const nested = this.group('code');
        const ends = this.ends(`${end}`, change);
        inside.push(this.define('region', nested, [`matchgroup=${nested}`, `start=${start}`, ends, contains]));
      }
      this.rules.push(`syntax cluster ${group}Inside contains=${inside.join(',')}`);
    });
    return group;
  }
}
