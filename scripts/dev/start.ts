import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { tryStat } from '../../src/base/fs/paths.ts';
import { installPath, userPath } from '../../src/base/locations.ts';
import type { Context } from '../../src/core/app/context.ts';
import { execute } from '../../src/core/commands/execute.ts';
import { NVIM } from '../../src/features/tools/definitions.ts';
import { haxe } from '../../src/languages/haxe/index.ts';
import { HAXE, NEKO } from '../../src/languages/haxe/tools.ts';
import { provide, run, runTool } from './tools.ts';

/** Opens Neovim on a new sample project. With no terminal, it presses the run key there and prints the output. */
export async function start(ctx: Context): Promise<number> {
  await provide(ctx, [NVIM, HAXE, NEKO]);
  const built = await run(ctx, [process.execPath, 'scripts/build.mjs']);
  if (built !== 0) return built;
  const root = freshFolder();
  await execute(ctx, ['new', 'project', haxe.id, root]);
  ctx.ui.print(`The sample project is in ${root}`);
  const headless = process.stdin.isTTY && process.stdout.isTTY ? [] : ['--headless'];
  // --clean leaves the user's own configuration, plugins and history alone.
  const args = ['--clean', '-n', ...headless, '-u', installPath('scripts/dev/start.lua'), join(root, 'src/Main.hx')];
  return runTool(ctx, NVIM, args);
}

/** An earlier sample may hold the user's work, so it stays. */
function freshFolder(): string {
  for (let number = 1; ; number++) {
    const folder = userPath('data', 'samples', String(number), 'Hello');
    if (tryStat(dirname(folder))) continue;
    mkdirSync(dirname(folder), { recursive: true });
    return folder;
  }
}
