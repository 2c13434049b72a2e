// Finds the repeats that take a backtracking engine exponential time: those that can match one text in two ways.
import { type AST, RegExpParser, visitRegExpAST } from '@eslint-community/regexpp';

/** A higher count is taken to be this one or, if it is a range, to have no end. */
const MAX_COPIES = 4;
/** For the check of one repeat. */
const MAX_STATES = 1000;
const MAX_COMPARISONS = 500_000;

/** Sets of characters are bits: one for each in ASCII, and one for all the others. */
const BEYOND_ASCII = 128;
const between = (min: number, max: number): bigint =>
  (2n << BigInt(Math.min(max, BEYOND_ASCII))) - (1n << BigInt(Math.min(min, BEYOND_ASCII)));
const bitsOf = (characters: RegExp): bigint =>
  Array.from({ length: BEYOND_ASCII }, (_, code) => code)
    .filter((code) => characters.test(String.fromCharCode(code)))
    .reduce((bits, code) => bits | between(code, code), 0n);

// As in Neovim, only \n itself matches a line break.
const ANY = between(0, BEYOND_ASCII) & ~bitsOf(/\n/);
const SETS = { any: ANY, property: ANY, digit: bitsOf(/\d/), space: bitsOf(/[ \t]/), word: bitsOf(/\w/) };

/** With `takes` it reads one of those characters; without, it only branches. */
interface State {
  takes?: bigint;
  next: State[];
}

/** Throws a `SyntaxError` that names the repeat at fault. */
export function refuseAmbiguousRepeats(source: string): void {
  visitRegExpAST(new RegExpParser().parsePattern(source), {
    onQuantifierLeave(repeat) {
      if (repeat.max <= MAX_COPIES || !new Automaton(repeat).isAmbiguous()) return;
      const advice = 'let no two of its parts take the same character, as in (?:\\\\.|[^"\\\\])*';
      throw new SyntaxError(`${repeat.raw} can match one text in many ways, which would hang Neovim; ${advice}`);
    },
  });
}

function charactersOf(node: AST.Node): bigint {
  switch (node.type) {
    case 'Character':
      return between(node.value, node.value);
    case 'CharacterClassRange':
      return between(node.min.value, node.max.value);
    case 'CharacterSet':
      return 'negate' in node && node.negate ? ANY & ~SETS[node.kind] : SETS[node.kind];
    case 'CharacterClass': {
      const listed = node.elements.reduce((bits, member) => bits | charactersOf(member), 0n);
      return node.negate ? ANY & ~listed : listed;
    }
    default:
      // An assertion or a reference is trusted to tell the ways apart, so no path leads through it.
      return 0n;
  }
}

/** A repeat's body, over and over. */
class Automaton {
  private readonly head: State = { next: [] };
  private readonly end: State = { next: [this.head] };
  private readonly reached = new Map<State, State[]>();
  private size = 0;

  constructor(private readonly repeat: AST.Quantifier) {
    this.head.next.push(this.before(repeat.element, this.end));
  }

  /** Whether two paths part, read the same text, and both come to the end of the body. */
  isAmbiguous(): boolean {
    const seen = new Map<State, Set<State>>();
    const queue: [State, State][] = [];
    let comparisons = 0;
    const add = (one: State, other: State): void => {
      if (++comparisons > MAX_COMPARISONS) this.giveUp();
      if (!((one.takes ?? 0n) & (other.takes ?? 0n)) || seen.get(one)?.has(other)) return;
      seen.set(one, (seen.get(one) ?? new Set<State>()).add(other));
      queue.push([one, other]);
    };
    // A set grows while it is walked, as the queue does.
    const onOnePath = new Set([this.head]);
    for (const state of onOnePath) {
      const choices = this.after(state);
      if (choices.indexOf(this.end) !== choices.lastIndexOf(this.end)) return true;
      for (const [index, choice] of choices.entries()) {
        if (choice.takes) onOnePath.add(choice);
        for (const earlier of choices.slice(0, index)) add(earlier, choice);
      }
    }
    for (const [one, other] of queue) {
      const [ours, theirs] = [this.after(one), this.after(other)];
      if (ours.includes(this.end) && theirs.includes(this.end)) return true;
      for (const next of ours) for (const rival of theirs) add(next, rival);
    }
    return false;
  }

  private giveUp(): never {
    throw new SyntaxError(`${this.repeat.raw.slice(0, 40)}… repeats too much; split the rule`);
  }

  /** The states that can read the next character, and the end. One that two ways lead to is listed twice. */
  private after(from: State): State[] {
    const known = this.reached.get(from);
    if (known) return known;
    const found: State[] = [];
    const visits = new Map<State, number>();
    const visit = (state: State): void => {
      const count = (visits.get(state) ?? 0) + 1;
      visits.set(state, count);
      if (count > 2) return;
      if (state.takes !== undefined || state === this.end) found.push(state);
      if (state.takes === undefined) state.next.forEach(visit);
    };
    from.next.forEach(visit);
    this.reached.set(from, found);
    return found;
  }

  /** The state from which `node` is read, and then `next`. */
  private before(node: AST.Element, next: State): State {
    if (++this.size > MAX_STATES) this.giveUp();
    if (node.type === 'Quantifier') return this.beforeRepeat(node, next);
    if (node.type !== 'Group' && node.type !== 'CapturingGroup') return { takes: charactersOf(node), next: [next] };
    const branch = ({ elements }: AST.Alternative): State =>
      elements.reduceRight((rest: State, element) => this.before(element, rest), next);
    return { next: node.alternatives.map(branch) };
  }

  private beforeRepeat({ element, min, max }: AST.Quantifier, next: State): State {
    let state = next;
    if (max - min > MAX_COPIES) {
      state = { next: [next] };
      state.next.push(this.before(element, state));
    } else {
      for (let copy = min; copy < max; copy++) state = { next: [next, this.before(element, state)] };
    }
    for (let copy = 0; copy < Math.min(min, MAX_COPIES); copy++) state = this.before(element, state);
    return state;
  }
}
