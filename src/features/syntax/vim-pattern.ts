import { type AST, RegExpParser } from '@eslint-community/regexpp';
import type { Pattern } from './language-api.ts';

const MAX_CAPTURES = 9;
const MAX_COUNTED_GROUPS = 10;
const MAX_LOOKBEHIND = 200;
const MAX_CHARACTER_BYTES = 4;
const MAX_RANGE = 256;
const NEWLINE = 10;

const SETS = {
  digit: { alone: '\\d', negated: '\\D', inClass: '0-9' },
  space: { alone: '\\s', negated: '\\S', inClass: ' \\t' },
  word: { alone: '\\w', negated: '\\W', inClass: '0-9A-Za-z_' },
};

export const sourceOf = (pattern: Pattern): string => (typeof pattern === 'string' ? pattern : pattern.source);

/**
 * Translates a regular expression into Vim's dialect, or throws a `SyntaxError` that says why it cannot be.
 * The result holds no bare quote, bar or line break, so it is safe between double quotes in a `:syntax` command.
 */
export function vimPattern(pattern: Pattern): string {
  return alternatives(new RegExpParser().parsePattern(sourceOf(pattern)).alternatives, { captures: [], counted: 0 });
}

/** The Vim pattern that matches exactly this text. */
export const vimLiteral = (text: string): string => [...text].map((char) => literal(char.codePointAt(0) ?? 0)).join('');

/** Whether a pattern can match without taking a character, wherever it is tried. */
export function matchesNothing(pattern: Pattern): boolean {
  return new RegExp(`^(?:${sourceOf(pattern)})`).exec('\0')?.[0] === '';
}

interface State {
  /** The groups that took one of Vim's captures, in order. */
  captures: unknown[];
  counted: number;
}

function alternatives(branches: readonly AST.Alternative[], state: State): string {
  const branch = ({ elements }: AST.Alternative): string =>
    elements.map((node, index) => element(node, state, elements[index + 1])).join('');
  return branches.map(branch).join('\\|');
}

function element(node: AST.Element, state: State, next?: AST.Element): string {
  switch (node.type) {
    case 'Character':
      return literal(codeOf(node));
    case 'CharacterSet':
      return node.kind === 'any' ? '.' : setOf(node)[node.negate ? 'negated' : 'alone'];
    case 'CharacterClass':
      return characterClass(node);
    case 'Group':
      if (node.modifiers) return refuse(node, 'is not supported; list both letter cases, as in [Aa]');
      return `\\%(${alternatives(node.alternatives, state)}\\)`;
    case 'CapturingGroup':
      // Vim has few captures, so only those that are referred to take one.
      if (node.references.length === 0) return `\\%(${alternatives(node.alternatives, state)}\\)`;
      if (state.captures.push(node) > MAX_CAPTURES)
        refuse(node, `is one more than the ${MAX_CAPTURES} groups that can be referred to`);
      return `\\(${alternatives(node.alternatives, state)}\\)`;
    case 'Backreference':
      return `\\${state.captures.indexOf(node.resolved) + 1 || refuse(node, 'must come after its group')}`;
    case 'Quantifier':
      return quantified(node, state);
    case 'Assertion':
      return assertion(node, state, next);
    default:
      return refuse(node, 'is not supported');
  }
}

/** JavaScript reads an escape of another dialect, such as `\h` or `\p`, as the bare letter. That is never meant. */
function codeOf(node: AST.Character): number {
  const isForeign = /^\\[A-Za-z]$/.test(node.raw) && node.raw.codePointAt(1) === node.value;
  return isForeign ? refuse(node, 'is not supported') : node.value;
}

function literal(code: number): string {
  const char = String.fromCodePoint(code);
  if (code === NEWLINE) return '\\n';
  if ('\\.*[~^$'.includes(char)) return `\\${char}`;
  return code < 32 || '"|'.includes(char) ? `\\%x${hex(code)}` : char;
}

const hex = (code: number): string => code.toString(16).padStart(2, '0');

function setOf(node: AST.CharacterSet): (typeof SETS)['word'] {
  return node.kind === 'any' || node.kind === 'property' ? refuse(node, 'is not supported') : SETS[node.kind];
}

function characterClass(node: AST.CharacterClass): string {
  if (/\[:[a-z]+:\]$/.test(node.raw)) refuse(node, 'is not supported; list the characters, as in [A-Za-z]');
  const member = (code: number): string => {
    const char = String.fromCodePoint(code);
    return code > 127 || /\w/.test(char) ? char : `\\x${hex(code)}`;
  };
  const members = node.elements.filter((item) => item.type !== 'Character' || item.value !== NEWLINE);
  const body = members.map((item) => {
    if (item.type === 'Character') return member(codeOf(item));
    if (item.type === 'CharacterClassRange' && item.max.value - item.min.value > MAX_RANGE) {
      return refuse(item, `spans more than ${MAX_RANGE} characters; for all beyond ASCII use [^\\t -~]`);
    }
    if (item.type === 'CharacterClassRange') return `${member(item.min.value)}-${member(item.max.value)}`;
    if (item.type === 'CharacterSet' && !item.negate) return setOf(item).inClass;
    return refuse(item, 'cannot stand inside [...]; use an alternative, as in (?:\\S|x)');
  });
  const breaksLine = !node.negate && members.length < node.elements.length;
  if (body.length === 0) return node.negate ? '.' : breaksLine ? '\\n' : refuse(node, 'matches nothing');
  return `${breaksLine ? '\\_' : ''}[${node.negate ? '^' : ''}${body.join('')}]`;
}

function quantified({ element: inner, min, max, greedy }: AST.Quantifier, state: State): string {
  // Vim's engine would go round such a repeat until its memory is full.
  if (mayBeEmpty(inner)) return refuse(inner, 'may match no text, so it cannot be repeated or made optional');
  if (min > 1 && holdsRepeat(inner)) refuse(inner, 'holds a repeat, so Neovim would miscount it; write each copy out');
  const atom = element(inner, state);
  const range = `${min},${Number.isFinite(max) ? max : ''}`;
  const short = greedy ? { '0,': '*', '1,': '\\+', '0,1': '\\=' }[range] : undefined;
  if (!short && 'alternatives' in inner && ++state.counted > MAX_COUNTED_GROUPS) {
    refuse(inner, `is one more than the ${MAX_COUNTED_GROUPS} groups that can have a count or be lazy`);
  }
  return atom + (short ?? `\\{${greedy ? '' : '-'}${range}}`);
}

const holdsRepeat = (node: AST.Element): boolean =>
  node.type === 'Quantifier' ||
  ('alternatives' in node && node.alternatives.some(({ elements }) => elements.some(holdsRepeat)));

function mayBeEmpty(node: AST.Element): boolean {
  if (node.type === 'Assertion' || node.type === 'Backreference') return true;
  if (node.type === 'Quantifier') return node.min === 0 || mayBeEmpty(node.element);
  return 'alternatives' in node && node.alternatives.some(({ elements }) => elements.every(mayBeEmpty));
}

const isRepeated = ({ parent }: AST.Node): boolean =>
  parent !== null && ((parent.type === 'Quantifier' && parent.max > 1) || isRepeated(parent));

function assertion(node: AST.Assertion, state: State, next?: AST.Element): string {
  switch (node.kind) {
    case 'start':
      return '\\_^';
    case 'end':
      return '\\%($\\)';
    case 'word':
      if (node.negate) return '\\%(\\<\\|\\>\\)\\@!';
      return next && startsWord(next) ? '\\<' : '\\%(\\<\\|\\>\\)';
    case 'lookahead':
      return `\\%(${alternatives(node.alternatives, state)}\\)\\@${node.negate ? '!' : '='}`;
    case 'lookbehind': {
      if (isRepeated(node)) refuse(node, 'cannot stand in a repeat, where Neovim gets it wrong');
      // Without a limit Vim tries every start back to the line before, at every character.
      const bytes = longest(node);
      if (bytes > MAX_LOOKBEHIND)
        refuse(node, 'looks too far back; give each repeat in it a small limit, as in \\s{0,8}');
      return `\\%(${alternatives(node.alternatives, state)}\\)\\@${Math.max(bytes, 1)}<${node.negate ? '!' : '='}`;
    }
  }
}

/** Whether each match certainly starts with a letter or digit. `\<` is then enough, and much faster. */
function startsWord(node: AST.Element | undefined): boolean {
  switch (node?.type) {
    case 'Character':
      return /\w/.test(String.fromCodePoint(node.value));
    case 'CharacterSet':
      return (node.kind === 'digit' || node.kind === 'word') && !node.negate;
    case 'Quantifier':
      return node.min > 0 && startsWord(node.element);
    case 'Group':
    case 'CapturingGroup':
      return node.alternatives.every(({ elements }) => startsWord(elements[0]));
    default:
      return false;
  }
}

/** The most bytes that a group can match. */
function longest(group: { alternatives: readonly AST.Alternative[] }): number {
  const bytes = (node: AST.Element): number => {
    if (node.type === 'Assertion') return 0;
    if (node.type === 'Character') return Buffer.byteLength(String.fromCodePoint(node.value));
    if (node.type === 'Backreference') return Number.POSITIVE_INFINITY;
    if (node.type === 'Quantifier') return node.max * bytes(node.element) || 0;
    if ('alternatives' in node) return longest(node);
    return /^\\[dsw]$|^\[[ -\]_-~][ -~]*$/.test(node.raw) ? 1 : MAX_CHARACTER_BYTES;
  };
  return Math.max(...group.alternatives.map(({ elements }) => elements.reduce((sum, node) => sum + bytes(node), 0)));
}

function refuse(node: AST.Node, reason: string): never {
  throw new SyntaxError(`${node.raw} ${reason}`);
}
