import { extname } from 'node:path';
import { capture } from '../../base/process/process.ts';
import type { Context } from '../../core/app/context.ts';
import { findOptionalTool } from '../../core/app/find-tool.ts';
import { isSourceOf, type Language } from '../../core/app/language.ts';
import { NVIM } from '../tools/definitions.ts';

/** Reads a JSON list of files, and prints that of their filetypes. Some filetypes depend on a file's first lines. */
const DETECT = `lua io.write(vim.json.encode(vim.tbl_map(function(file)
  vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.fn.readfile(file, '', 100))
  return vim.filetype.match({ filename = file, buf = 0 }) or ''
end, vim.json.decode(io.read('*a')))))`;

/** Neovim's names for common suffixes, for a machine that has no Neovim, as in CI. */
export const COMMON_FILETYPES = new Map(
  `cc:cpp h:cpp hpp:cpp clj:clojure erl:erlang ex:elixir exs:elixir fs:fsharp hs:haskell htm:html jl:julia js:javascript
  cjs:javascript mjs:javascript jsx:javascriptreact kt:kotlin kts:kotlin md:markdown ml:ocaml pl:perl py:python
  pyi:python rb:ruby rs:rust ts:typescript tsx:typescriptreact yml:yaml`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

/** The filetype of each file, which Neovim would send to a server as its `languageId`. */
export async function findFiletypes(ctx: Context, language: Language, files: readonly string[]): Promise<string[]> {
  const grammars = (await language.syntax?.grammars()) ?? [];
  const detected = await askNeovim(ctx, files);
  return files.map(
    (file, index) =>
      grammars.find(({ extensions = [] }) => isSourceOf({ extensions }, file))?.filetype ||
      detected[index] ||
      (COMMON_FILETYPES.get(extname(file).slice(1)) ?? language.id),
  );
}

async function askNeovim(ctx: Context, files: readonly string[]): Promise<string[]> {
  const nvim = await findOptionalTool(ctx, NVIM);
  if (!nvim) return [];
  const argv = [nvim.path, '--clean', '--headless', '--noplugin', '-c', DETECT, '-c', 'quit!'];
  const { stdout } = await capture({ argv, env: nvim.env, signal: ctx.signal }, { input: JSON.stringify(files) });
  return JSON.parse(stdout.toString() || '[]');
}
