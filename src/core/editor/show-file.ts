import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { resolveTyped, toSlashes } from '../../base/fs/paths.ts';
import { splitWords } from '../../base/text/words.ts';
import type { Context } from '../app/context.ts';
import { onPath } from '../app/find-tool.ts';
import { callEditor } from './find-editor.ts';

/** Opens a file in this Neovim, or in the one that has the project open. Says whether there was one. */
export async function showFile(ctx: Context, file: string): Promise<boolean> {
  if (!ctx.ui.editor) return (await callEditor(ctx, 'editor.run', ['goto', `${file}||`])) !== undefined;
  await ctx.ui.open(file);
  return true;
}

/** As `showFile`, but with no Neovim to reach, a terminal starts the user's editor. */
export async function editFile(ctx: Context, file: string): Promise<{ file: string; opened: boolean }> {
  if (await showFile(ctx, file)) return { file: toSlashes(file), opened: true };
  const editor = splitWords(process.env.VISUAL || process.env.EDITOR || (onPath('nvim') ? 'nvim' : ''));
  const opened = ctx.ui.interactive && editor.length > 0;
  if (opened) {
    const { start } = await import('../../base/process/process.ts');
    await (await start({ argv: [...editor, file] }, { stdio: 'inherit', foreground: true, outlive: true })).exited;
  }
  return { file: toSlashes(file), opened };
}

/** Makes a file and its folders where they are missing, and opens it. What it holds stays. */
export async function touch(ctx: Context, typed: string): Promise<{ file: string }> {
  const file = resolveTyped(ctx.cwd, typed);
  mkdirSync(dirname(file), { recursive: true });
  closeSync(openSync(file, 'a'));
  await showFile(ctx, file);
  return { file: toSlashes(file) };
}
