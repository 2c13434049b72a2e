import { asShineError } from '../../../base/errors.ts';
import { escapeWord, joinWords, splitWords } from '../../../base/text/words.ts';
import type { Origin } from '../../../core/app/context.ts';
import type { Ui } from '../../../core/editor/ui.ts';
import { readHistory, remember } from './history.ts';
import { type Suggestions, suggest } from './suggestions.ts';
import { Window } from './window.ts';

/** Lets the user compose a command. Gives its words, or the exit status if the window closed without one. */
export async function askForCommand(origin: Origin): Promise<string[] | number> {
  const run = new RunWindow(origin);
  const status = await run.window.closed;
  // These were given once, under the window, and the command will not repeat them.
  for (const warning of run.warnings) origin.ui.print(warning, 'warning');
  if (!run.words) return status;
  await remember(run.window.line.trim());
  origin.ui.print(`shine ${joinWords(run.words)}`);
  return run.words;
}

class RunWindow {
  readonly window = new Window(
    'shine ',
    (name) => this.onKey(name),
    () => this.onChange(),
  );
  readonly warnings: string[] = [];
  words?: string[];
  private readonly origin: Origin;
  private suggestions: Suggestions = { start: 0, completions: [], help: [] };
  /** The text that the suggestions were made for. */
  private suggestedFor?: string;
  private work = Promise.resolve();
  /** The completion that Tab has put in the line. */
  private selected?: number;
  /** The line as it was typed, then the earlier commands that start with it. */
  private recall?: { lines: string[]; at: number };

  constructor(origin: Origin) {
    const quiet: Partial<Ui> = {
      interactive: false,
      print: (text) => void this.warnings.push(text),
      progress: () => ({ report() {}, end() {} }),
      output() {},
    };
    const ui: Ui = Object.setPrototypeOf(quiet, origin.ui);
    this.origin = { ...origin, ui };
    this.show();
    this.onChange();
  }

  private async onKey(name: string): Promise<boolean> {
    if (name === 'tab' || name === 'S-tab') await this.afterSuggesting(() => this.cycle(name === 'tab' ? 1 : -1));
    else if (name === 'up' || name === 'C-p') this.step(1);
    else if (name === 'down' || name === 'C-n') this.step(-1);
    else if (name === 'enter') this.submit();
    else return false;
    return true;
  }

  /** Any change but a step through the history ends the recall. */
  private onChange(recall?: typeof this.recall): void {
    this.recall = recall;
    this.selected = undefined;
    void this.afterSuggesting(() => this.show());
  }

  /** Acts once the suggestions fit the line. Typing goes on meanwhile, as a script's definitions may take seconds. */
  private afterSuggesting(action: () => void): Promise<void> {
    this.work = this.work.then(async () => {
      while (this.selected === undefined && this.suggestedFor !== this.window.before) {
        this.suggestedFor = this.window.before;
        this.suggestions = await suggest(this.origin, this.suggestedFor);
      }
      action();
    });
    return this.work;
  }

  private cycle(step: number): void {
    const { start, completions } = this.suggestions;
    const count = completions.length;
    const at = ((this.selected ?? (step > 0 ? -1 : 0)) + step + count) % count;
    const word = completions[at]?.word;
    if (word === undefined) return;
    const { line, before } = this.window;
    // A folder's name is not the end of a path.
    const ending = count === 1 && !word.endsWith('/') ? ' ' : '';
    const text = word.endsWith('/') ? escapeWord(word) : joinWords([word]);
    this.window.setLine(line.slice(0, start) + text + ending, line.slice(before.length));
    this.selected = at;
    if (count === 1) this.onChange();
    else this.show();
  }

  private step(step: number): void {
    const typed = this.window.line;
    const earlier = (): string[] => readHistory().filter((line) => line.startsWith(typed) && line !== typed);
    const recall = this.recall ?? { lines: [typed, ...earlier()], at: 0 };
    recall.at = Math.max(Math.min(recall.at + step, recall.lines.length - 1), 0);
    this.window.setLine(recall.lines[recall.at] ?? '');
    this.onChange(recall);
  }

  private submit(): void {
    const line = this.window.line.trim();
    if (!line) return;
    try {
      this.words = splitWords(line);
      this.window.close();
    } catch (error) {
      void this.afterSuggesting(() => this.show([asShineError(error).message]));
    }
  }

  private show(help = this.suggestions.help): void {
    const { completions } = this.suggestions;
    const chosen = completions[this.selected ?? -1];
    // The values of one parameter all have its summary, which the help gives once.
    const alike = completions.length > 1 && completions.every(({ summary }) => summary === completions[0]?.summary);
    this.window.show({
      heading: '',
      rows: completions.map(({ word, summary }) => (alike ? [word] : [word, summary])),
      selected: this.selected,
      help: [...(chosen && !alike ? [`${chosen.word}: ${chosen.summary}`] : help), ...this.warnings],
      keys: 'Tab completes  Up/Down history  Enter runs  Esc leaves',
    });
  }
}
