// Carries out editor commands, in this Neovim or in the one that has the project open.
import { ShineError, Status } from '../../../base/errors.ts';
import { isWithin, realPath } from '../../../base/fs/paths.ts';
import { log } from '../../../base/log.ts';
import type { Context } from '../../../core/app/context.ts';
import { callEditor, type EditorMatch } from '../../../core/editor/find-editor.ts';
import type { Editor } from '../../../core/editor/lua-api.ts';
import { openProjects } from '../../project/open.ts';
import { publish } from '../publish.ts';
import { announce } from '../reactive/react.ts';
import { findPath, parseEdit, parsePlace, readEdits } from './edits.ts';

/** Takes the command's words after `editor`. */
export async function inEditor<T>(ctx: Context, words: readonly string[]): Promise<T> {
  const { editor } = ctx.ui;
  if (editor) {
    const result = await perform(ctx, editor, words);
    if (!words[0]?.startsWith('get-')) await announce(ctx, words);
    return (result ?? null) as T;
  }
  const answer = await callEditor<T>(ctx, 'editor.run', words);
  if (answer) return answer.result;
  const message = `No Neovim has ${ctx.config.root ?? ctx.place} open. Open one of its files in Neovim, and try again.`;
  throw new ShineError('no-editor', message, Status.failed);
}

async function perform(ctx: Context, editor: Editor, words: readonly string[]): Promise<unknown> {
  const [verb, first = '', second, third] = words;
  switch (verb) {
    case 'goto': {
      // Plugins print a path with spaces without quotes.
      const { file, position } = parsePlace(ctx, words.slice(1).join(' '));
      return editor.call('extensions.editor.go_to', file, position);
    }
    case 'setfocus':
      return editor.call('extensions.editor.focus');
    case 'refactor':
      return editor.call('extensions.editor.apply', readEdits(ctx, findPath(ctx, first)));
    case 'get-caret':
      return editor.call('extensions.editor.caret');
    case 'get-dirty-files':
      return editor.call('extensions.editor.dirty_files', first ? findPath(ctx, first) : undefined);
    case 'get-windows':
      return editor.call('extensions.editor.windows');
    case 'user-select':
    case 'user-select-at-caret':
      return answerLater(ctx, verb.replace('select', 'selected'), first, select(ctx, first, second ?? '', third));
    case 'user-input':
      return answerLater(ctx, 'user-inputted', first, ctx.ui.input(`${first}:`, second));
    default:
      return editor.call('extensions.editor.apply', [parseEdit(ctx, words)]);
  }
}

/** The list is `A,B,KEY||LABEL`. The default comes first, since `vim.ui.select` has no other way to prefer one. */
async function select(ctx: Context, id: string, list: string, preferred?: string): Promise<string | undefined> {
  const choices = list.split(',').flatMap((item) => (item ? [item.split('||')] : []));
  choices.sort(([a], [b]) => Number(b === preferred) - Number(a === preferred));
  const labels = choices.map(([key = '', label]) => label ?? key);
  return choices[(await ctx.ui.select(id, labels)) ?? -1]?.[0];
}

/** The command returns at once. The answer is the user's own act, so it starts a new chain of scripts. */
function answerLater(ctx: Context, event: string, id: string, answer: Promise<string | undefined>): void {
  answer.then((text) => publish({ ...ctx, nesting: undefined }, [event, id, text ?? 'user-cancelled'])).catch(log);
}

/** A host's answer to `findEditor`, with the context at the caller's place. */
export async function matchEditor({ ui, place, config }: Context): Promise<EditorMatch | undefined> {
  if (!ui.editor) return undefined;
  const { cwd, files, focused, server } = await ui.editor.call('extensions.editor.presence');
  const { root } = config;
  const editsHere = root && [cwd, ...files].some((path) => isWithin(realPath(root), realPath(path)));
  const folders = [...openProjects().map((project) => project.root), ...(editsHere ? [root] : [])];
  const lengths = folders.filter((folder) => isWithin(realPath(folder), realPath(place))).map(({ length }) => length);
  // A Neovim that was merely started in a folder far above, such as the home, does not have the project open.
  const closeness = Math.max(realPath(cwd) === realPath(place) ? 1 : 0, ...lengths);
  return { pid: process.pid, closeness, focused, server };
}
