import { join } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { isFile, resolveTyped } from '../../../base/fs/paths.ts';
import type { Context } from '../../../core/app/context.ts';
import { onPath } from '../../../core/app/find-tool.ts';
import type { ExternalServer, Workspace } from '../../../features/lsp/language-api.ts';
import { findVsCodeExtensions } from '../../../features/lsp/vscode-extensions.ts';
import { LANGUAGE_SERVER } from './settings.ts';
import { loadSetup } from './setup.ts';

export async function haxeLanguageServer(workspace: Workspace): Promise<ExternalServer | undefined> {
  const program = findServer(workspace.ctx);
  const setup = program && (await loadSetup(workspace));
  if (!program || !setup) return undefined;
  const { haxe, haxelib, args, roots } = setup;
  return {
    argv: program.endsWith('.js') ? [process.execPath, program] : [program],
    env: haxe.env,
    initializationOptions: {
      displayArguments: [...args, ...roots],
      // Without a socket, no other user of the machine can reach the compiler.
      displayServerConfig: { path: haxe.path, env: haxe.env, arguments: [], useSocket: false },
      haxelibConfig: { executable: haxelib },
    },
    // It starts the compiler only when it has been sent settings.
    settings: { haxe: { renameSourceFolders: workspace.project?.sources } },
  };
}

function findServer(ctx: Context): string | undefined {
  const typed = ctx.settings.get(LANGUAGE_SERVER);
  if (typed === 'none') return undefined;
  if (!typed) return onPath('haxe-language-server') ?? inExtension();
  const path = resolveTyped(ctx.config.root ?? ctx.cwd, typed);
  const found = [path, join(path, 'server.js'), join(path, 'bin', 'server.js')].find(isFile);
  if (found) return found;
  const { key } = LANGUAGE_SERVER;
  const message = `${key} is ${typed}, but there is no server.js there. Correct it, or remove it.`;
  throw new ShineError('tool-missing', message, undefined, key);
}

function inExtension(): string | undefined {
  return findVsCodeExtensions('nadako.vshaxe')
    .map((folder) => join(folder, 'bin', 'server.js'))
    .find(isFile);
}
