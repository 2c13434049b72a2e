import { installPath } from '../../src/base/locations.ts';
import { capture } from '../../src/base/process/process.ts';
import type { Context } from '../../src/core/app/context.ts';
import { findTool } from '../../src/core/app/find-tool.ts';
import { NVIM } from '../../src/features/tools/definitions.ts';
import { LUA_LS, provide, run, runTool, SELENE, STYLUA } from './tools.ts';

/** Runs every check, so that one run shows all that is wrong. */
export async function lint(ctx: Context): Promise<number> {
  await provide(ctx, [STYLUA, SELENE, LUA_LS, NVIM]);
  const checks = {
    biome: () => run(ctx, ['biome', 'check', '--error-on-warnings']),
    stylua: () => runTool(ctx, STYLUA, ['--check', '.']),
    selene: () => runTool(ctx, SELENE, ['--display-style=quiet', '.']),
    'lua-language-server': () => checkLuaTypes(ctx),
    'generated files': () => run(ctx, ['npm', 'run', '--silent', 'generate', '--', '--check']),
    tsc: () => run(ctx, ['tsc']),
  };
  const failed: string[] = [];
  for (const [name, check] of Object.entries(checks)) {
    ctx.ui.print(`Checking: ${name}`);
    if ((await check()) !== 0) failed.push(name);
    ctx.signal.throwIfAborted();
  }
  if (failed.length) ctx.ui.print(`Failed: ${failed.join(', ')}`, 'error');
  return Math.min(failed.length, 1);
}

export async function format(ctx: Context): Promise<number> {
  await provide(ctx, [STYLUA]);
  return Math.max(await run(ctx, ['biome', 'check', '--write']), await runTool(ctx, STYLUA, ['.']));
}

/** The types of `vim` come from Neovim's own runtime files, which .luarc.json names by this variable. */
async function checkLuaTypes(ctx: Context): Promise<number> {
  const nvim = await findTool(ctx, NVIM);
  const argv = [nvim.path, '--clean', '--headless', '+lua io.write(vim.env.VIMRUNTIME)', '+quit'];
  const VIMRUNTIME = String((await capture({ argv })).stdout);
  return runTool(ctx, LUA_LS, [`--check=${installPath()}`, '--checklevel=Warning'], { VIMRUNTIME });
}
