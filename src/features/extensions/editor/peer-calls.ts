// The host's side of `core/editor/find-editor.ts`: says how well this Neovim fits a place, and takes calls meant for it.
import { isWithin, realPath } from '../../../base/fs/paths.ts';
import type { Context } from '../../../core/app/context.ts';
import type { EditorCall, EditorMatch } from '../../../core/editor/find-editor.ts';
import { openProjects } from '../../project/open.ts';

/** A host's answer to `findEditor`, with the context at the caller's place. */
export async function matchEditor({ ui, place, config }: Context): Promise<EditorMatch | undefined> {
  if (!ui.editor) return undefined;
  const { cwd, files, focused, server } = await ui.editor.call('extensions.editor.presence');
  const { root } = config;
  const editsHere = root && [cwd, ...Object.values(files)].some((path) => isWithin(realPath(root), realPath(path)));
  const folders = [...openProjects().map((project) => project.root), ...(editsHere ? [root] : [])];
  const lengths = folders.filter((folder) => isWithin(realPath(folder), realPath(place))).map(({ length }) => length);
  // A Neovim that was merely started in a folder far above, such as the home, does not have the project open.
  const closeness = Math.max(realPath(cwd) === realPath(place) ? 1 : 0, ...lengths);
  return { pid: process.pid, closeness, focused, server };
}

/** The other end of `callEditor`. */
export async function answerCall<T>(
  ctx: Context,
  { pid, words, cwd }: EditorCall,
  work: (ctx: Context, words: readonly string[]) => Promise<T>,
): Promise<{ result: T } | undefined> {
  if (pid !== process.pid) return undefined;
  // The context comes from whichever command ran last, whose end is not this call's.
  const own = { ...ctx, cwd, yes: false, nesting: undefined, signal: new AbortController().signal };
  return { result: await work(own, words) };
}
