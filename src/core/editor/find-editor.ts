// Finds the Neovim that a command is for: this one, the one that started this script, or one with the project open.

import { ShineError, Status } from '../../base/errors.ts';
import type { Context } from '../app/context.ts';
import { askPeers } from '../app/peers.ts';

/** How well a Neovim fits a place. */
export interface EditorMatch {
  pid: number;
  /** The length of the longest of its folders that holds the place; 0 for none. */
  closeness: number;
  /** When the user last turned to it. */
  focused: number;
  /** Its address, which programs in its terminals have as $NVIM. */
  server: string;
}

/** A call meant for one Neovim's host. The others leave it alone. */
export interface EditorCall {
  pid: number;
  words: readonly string[];
  cwd: string;
}

const MATCH_TIMEOUT_MS = 2000;

async function findEditor(ctx: Context): Promise<EditorMatch | undefined> {
  const matches = await askPeers<EditorMatch>(ctx, 'editor.claim', null, MATCH_TIMEOUT_MS);
  const fitting = matches.filter(({ closeness }) => closeness > 0);
  return (
    matches.find(({ pid }) => String(pid) === process.env.SHINE_HOST) ??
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
