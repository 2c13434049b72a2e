import type { DiagnosticList, Position } from '../../core/editor/diagnostic.ts';
import type { Editor, Level } from '../../core/editor/lua-api.ts';
import type { Progress, TerminalRequest, TerminalResult, Ui } from '../../core/editor/ui.ts';
import { ConsoleFeed } from './console-feed.ts';

/** Neovim's way to the user. Each method is a thin call into a module of `lua/shine/`. */
export class EditorUi implements Ui {
  readonly commandPrefix = ':Shine';
  readonly interactive = true;
  readonly resident = true;
  private readonly feed: ConsoleFeed;
  private lastProgress = 0;

  constructor(readonly editor: Editor) {
    this.feed = new ConsoleFeed(editor);
  }

  /** Sends the output that is still held back, so that what follows comes after it. */
  flush(): void {
    this.feed.flush();
  }

  print(text: string, level: Level = 'info'): void {
    this.editor.send('notify.show', text, level);
  }

  beginOutput(title: string, root: string): void {
    this.flush();
    this.editor.send('console.begin', title, root);
  }

  output(text: string): void {
    this.feed.write(text);
  }

  progress(title: string): Progress {
    const id = ++this.lastProgress;
    this.editor.send('progress.begin', id, title);
    return {
      report: (text) => this.editor.send('progress.report', id, text),
      end: (text, ok = true) => this.editor.send('progress.finish', id, text, ok),
    };
  }

  select(prompt: string, labels: readonly string[]): Promise<number | undefined> {
    return this.editor.wait('prompts.select', prompt, labels);
  }

  input(prompt: string, initial?: string): Promise<string | undefined> {
    return this.editor.wait('prompts.input', prompt, initial);
  }

  async open(file: string, position?: Position): Promise<void> {
    await this.editor.call('buffers.open', file, position);
  }

  save(folders: readonly string[]): Promise<void> {
    return this.editor.call('buffers.save', folders);
  }

  unsaved(): Promise<string[]> {
    return this.editor.call('buffers.unsaved');
  }

  reload(): Promise<void> {
    return this.editor.call('buffers.reload');
  }

  async diagnostics(list: DiagnosticList): Promise<void> {
    const { withByteColumns } = await import('./byte-columns.ts');
    this.flush();
    await this.editor.call('diagnostics.show', { ...list, items: withByteColumns(list.items) });
  }

  async terminal(request: TerminalRequest): Promise<TerminalResult> {
    const { runInTerminal } = await import('./terminal.ts');
    this.flush();
    return runInTerminal(this.editor, request);
  }
}
