import type { Editor } from '../../core/editor/lua-api.ts';
import type { Ui } from '../../core/editor/ui.ts';
import type { ConsoleFeed } from './console-feed.ts';

/** Neovim's way to the user. Each method is a thin call into a module of `lua/shine/`. */
export function editorUi(editor: Editor, feed: ConsoleFeed): Ui {
  let lastProgress = 0;
  return {
    commandPrefix: ':Shine',
    interactive: true,
    resident: true,
    editor,
    print: (text, level = 'info') => editor.send('notify.show', text, level),
    output: (text) => feed.write(text),
    joinsStreams: true,
    select: (prompt, labels) => editor.wait('prompts.select', prompt, labels),
    input: (prompt, initial) => editor.wait('prompts.input', prompt, initial),
    open: (file, position) => editor.call('buffers.open', file, position),
    save: (folders) => editor.call('buffers.save', folders),
    unsaved: () => editor.call('buffers.unsaved'),
    reload: () => editor.call('buffers.reload'),
    beginOutput(title, root) {
      feed.flush();
      editor.send('console.begin', title, root);
    },
    progress(title) {
      const id = ++lastProgress;
      editor.send('progress.begin', id, title);
      return {
        report: (text) => editor.send('progress.report', id, text),
        end: (text, ok = true) => editor.send('progress.finish', id, text, ok),
      };
    },
    async diagnostics(list) {
      const { withByteColumns } = await import('./byte-columns.ts');
      feed.flush();
      await editor.call('diagnostics.show', { ...list, items: withByteColumns(list.items) });
    },
    async terminal(request) {
      const { runInTerminal } = await import('./terminal.ts');
      feed.flush();
      return runInTerminal(editor, request);
    },
  };
}
