// Cuts an extension's output into plain text, which passes at once, and lines with a prefix, which are held whole.
import { MAX_LINE_LENGTH } from '../../../base/text/lines.ts';

export const COMMAND_PREFIXES = ['', '-builtin', '-language', '-languagescript', '-script', '-original'].map(
  (form) => `command${form}`,
);
const PREFIXES = [...COMMAND_PREFIXES, 'request', 'event', 'comment', 'color', 'raw', 'error', 'warning'];
const BARE_STARTS = ['goto ', 'setfocus', 'insert ', 'replace ', 'remove ', 'refactor '].map(
  (verb) => `editor ${verb}`,
);
const MAX_INDENT = 40;

/** A reactive script's commands get no reply, and all but the editor's are only published as events. */
export type Role = 'script' | 'plugin' | 'reactive';

interface Directive {
  /** Without its bar. A plugin's bare `editor` line has `editor`. */
  prefix: string;
  text: string;
  /** The line passed the limit, and `text` is only its start. */
  cut?: boolean;
}

export type Piece = string | Directive;

export class Scanner {
  /** The plain text on the last line, which has no end yet. */
  prompt = '';
  /** The start of a line that has a prefix, or may yet get one. */
  private held = '';
  /** How much of `held` was passed on as plain text after all. */
  private shown = 0;
  private inside: 'start' | 'plain' | 'cut' = 'start';
  private carried = '';
  private begun = false;
  private readonly starts: string[];
  private readonly directive: RegExp;

  /**
   * A plugin may print `editor goto …` with no `command|` before it, as old ones do. Reactive scripts print side by
   * side, so their plain lines are held whole too.
   */
  constructor(private readonly role: Role = 'script') {
    const bareEditor = role === 'plugin';
    this.starts = [...PREFIXES.map((prefix) => `${prefix}|`), ...(bareEditor ? BARE_STARTS : [])];
    const bare = bareEditor ? `|(?=${BARE_STARTS.join('|')})editor ` : '';
    this.directive = new RegExp(`^(?:(?:${PREFIXES.join('|')})\\|${bare}|[ \\t]{1,${MAX_INDENT}}(?:error|warning)\\|)`);
  }

  write(chunk: string): Piece[] {
    const text = this.carried + (this.begun ? chunk : chunk.replace(/^\ufeff/, ''));
    this.begun ||= chunk !== '';
    // A carriage return at the end may be half of a line end.
    this.carried = text.endsWith('\r') ? '\r' : '';
    const lines = text.slice(0, text.length - this.carried.length).split(/\r?\n/);
    const pieces: Piece[] = [];
    for (const [index, line] of lines.entries()) {
      const piece = this.take(line, index < lines.length - 1 ? '\n' : '');
      if (typeof piece === 'string' && typeof pieces.at(-1) === 'string') pieces[pieces.length - 1] += piece;
      else if (piece) pieces.push(piece);
    }
    return pieces;
  }

  /** After a silence, gives text that only looks like the start of a prefix: it may be a prompt. */
  release(): string {
    if (this.directive.test(this.held)) return '';
    const text = this.held.slice(this.shown);
    this.shown = this.held.length;
    this.prompt += text;
    return text;
  }

  /** The user answered a prompt, so what follows starts a line. */
  answered(): void {
    if (!this.prompt) return;
    this.prompt = '';
    this.restart('start');
  }

  end(): Piece[] {
    return [this.directive.test(this.held) ? this.take('', '\n') : this.release()].filter(Boolean);
  }

  private take(part: string, lineEnd: string): Piece {
    if (this.inside !== 'start') {
      const piece = this.inside === 'plain' ? this.plain(part, lineEnd) : '';
      if (lineEnd) this.inside = 'start';
      return piece;
    }
    const line = this.held + part;
    const [start] = this.directive.exec(line) ?? [];
    const cut = line.length > MAX_LINE_LENGTH;
    if (!lineEnd && !cut && (start || this.role === 'reactive' || this.mayGetPrefix(line))) {
      this.held = line;
      return '';
    }
    const unshown = line.slice(this.shown);
    this.restart(lineEnd ? 'start' : start ? 'cut' : 'plain');
    if (!start) return this.plain(unshown, lineEnd);
    this.prompt = '';
    const text = line.slice(start.length, MAX_LINE_LENGTH);
    return { prefix: start.slice(0, -1).trim(), text, ...(cut && { cut }) };
  }

  private plain(part: string, lineEnd: string): string {
    this.prompt = lineEnd ? '' : (this.prompt + part).slice(-200);
    return part + lineEnd;
  }

  private restart(inside: Scanner['inside']): void {
    this.inside = inside;
    this.held = '';
    this.shown = 0;
  }

  private mayGetPrefix(line: string): boolean {
    const word = line.trimStart();
    return line.length - word.length <= MAX_INDENT && this.starts.some((start) => start.startsWith(word));
  }
}
