// Finds the Neovim that a command is for: this one, the one that started this script, or one with the project open.

import { ShineError, Status } from '../../../base/errors.ts';
import { isWithin, realPath } from '../../../base/fs/paths.ts';
import type { Context } from '../../../core/app/context.ts';
import { askPeers } from '../../../core/app/peers.ts';
import { openProjects } from '../../project/open.ts';

/** How well a Neovim fits a place. */
export interface Claim {
  pid: number;
  /** The length of the longest of its folders that holds the place; 0 for none. */
  closeness: number;
  /** When the user last turned to it. */
  focused: number;
  /** Its address, which programs in its terminals have as $NVIM. */
  server: string;
}

/** A call meant for one Neovim's host. The others leave it alone. */
export interface Addressed {
  pid: number;
  words: readonly string[];
  cwd: string;
}

interface Presence extends Pick<Claim, 'focused' | 'server'> {
  cwd: string;
  files: string[];
}

const CLAIM_TIMEOUT_MS = 2000;

/** A host's answer to `findEditor`, with the context at the caller's place. */
export async function claim({ ui, place, config }: Context): Promise<Claim | undefined> {
  if (!ui.editor) return undefined;
  const { cwd, files, focused, server } = await ui.editor.call<Presence>('extensions.editor', 'presence');
  const { root } = config;
  const editsHere = root && [cwd, ...Object.values(files)].some((path) => isWithin(realPath(root), realPath(path)));
  const folders = [...openProjects().map((project) => project.root), ...(editsHere ? [root] : [])];
  const lengths = folders.filter((folder) => isWithin(realPath(folder), realPath(place))).map(({ length }) => length);
  // A Neovim that was merely started in a folder far above, such as the home, does not have the project open.
  const closeness = Math.max(realPath(cwd) === realPath(place) ? 1 : 0, ...lengths);
  return { pid: process.pid, closeness, focused, server };
}

async function findEditor(ctx: Context): Promise<Claim | undefined> {
  const claims = await askPeers<Claim>(ctx, 'editor.claim', null, CLAIM_TIMEOUT_MS);
  const fitting = claims.filter(({ closeness }) => closeness > 0);
  return (
    claims.find(({ pid }) => String(pid) === process.env.SHINE_HOST) ??
    fitting.find(({ server }) => server === process.env.NVIM) ??
    fitting.sort((a, b) => b.closeness - a.closeness || b.focused - a.focused)[0]
  );
}

/** Calls a peer method of the fitting Neovim's host. Gives nothing where there is none. */
export async function callEditor<T>(
  ctx: Context,
  method: string,
  words: readonly string[],
): Promise<{ result: T } | undefined> {
  const editor = await findEditor(ctx);
  if (!editor) return undefined;
  const [answer] = await askPeers<{ result: T }>(ctx, method, { pid: editor.pid, words, cwd: ctx.cwd });
  if (answer) return answer;
  throw new ShineError('editor', 'Neovim does not answer. See whether it waits for a key.', Status.failed);
}

/** The other end of `callEditor`. */
export async function answerCall<T>(
  ctx: Context,
  { pid, words, cwd }: Addressed,
  work: (ctx: Context, words: readonly string[]) => Promise<T>,
): Promise<{ result: T } | undefined> {
  if (pid !== process.pid) return undefined;
  // The context comes from whichever command ran last, whose end is not this call's.
  const own = { ...ctx, cwd, yes: false, nesting: undefined, signal: new AbortController().signal };
  return { result: await work(own, words) };
}
