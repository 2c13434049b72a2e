import type { Ui } from '../editor/ui.ts';
import type { Outcome } from './execute.ts';

/**
 * Shows how a command ended, whether the user typed it or a script asked for it. Neovim draws its view, or shows a
 * single line as a message, which is returned. Longer text, and all text in a terminal, goes to `page`.
 */
export function present(ui: Ui, outcome: Outcome, page: (lines: readonly string[]) => void): string | undefined {
  if (!ui.editor) return void page(outcome.render());
  const view = outcome.view?.();
  if (typeof view === 'object') return void ui.editor.show(view);
  const text = (view ?? outcome.render().join('\n')).replace(/^\n+|\n+$/g, '');
  if (text.includes('\n')) return void page(text.split('\n'));
  if (text) ui.print(text, outcome.status === 0 ? 'info' : 'error');
  return text;
}
