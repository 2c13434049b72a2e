import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { listFolder } from '../../base/fs/folders.ts';
import { isFile, isWithin, realPath, toSlashes } from '../../base/fs/paths.ts';
import { splitLines } from '../../base/fs/text-file.ts';
import { capture } from '../../base/process/process.ts';
import type { Context } from '../../core/app/context.ts';
import { askPeers } from '../../core/app/peers.ts';
import { findProject } from '../project/find.ts';
import type { ManagedServer } from './managed-server.ts';
import type { ServerLogText, ServerStatus } from './results.ts';
import { logFolder } from './server-log.ts';
import { contextAt, findScopeOfFile, needsNoTrust, requireTrust } from './server-scope.ts';
import { add, allServers, findCoveringServer } from './supervisor.ts';

const LOG_LINES = 500;

export type Action = 'status' | 'restart' | 'stop';

/** In Neovim, acts on its own servers. From a terminal, on those of every running Neovim. */
export async function control(ctx: Context, action: Action, language?: string): Promise<ServerStatus[]> {
  const found = ctx.ui.resident
    ? await controlHere(await contextOfCurrentServer(ctx, action), action, language)
    : (await askPeers<ServerStatus[]>(ctx, 'servers', { action, language })).flat();
  if (found.length > 0 || action !== 'restart') return found;
  const what = language ? `${language} server` : 'language server';
  throw new ShineError('no-server', `No ${what} belongs to ${ctx.place}. Open one of its source files in Neovim.`);
}

/** `status` lists all of this host's servers. The other actions apply to those around the context's place. */
export function controlHere(ctx: Context, action: Action, language?: string): Promise<ServerStatus[]> {
  const named = allServers().filter(({ scope }) => !language || scope.language.id === language);
  if (action === 'status') return Promise.all(named.map(readStatus));
  const around = named.filter(({ scope }) => isWithin(realPath(scope.root), realPath(ctx.place)));
  const depth = Math.max(...around.map(({ scope }) => scope.root.length));
  const servers = around.filter(({ scope }) => scope.root.length === depth);
  for (const server of servers) {
    if (action === 'restart') server.start('restart');
    else void server.stop();
  }
  return Promise.all(servers.map(readStatus));
}

export async function readLogs(origin: Context, language?: string): Promise<ServerLogText[]> {
  const ctx = await contextOfCurrentServer(origin, 'log');
  const root = (await findProject(ctx))?.root ?? ctx.config.root ?? ctx.place;
  const folder = logFolder(root);
  const logs = listFolder(folder)
    .filter(({ name }) => name.endsWith('.log'))
    .map(({ name }) => ({ language: decodeURIComponent(basename(name, '.log')), file: join(folder, name) }))
    .filter((log) => !language || log.language === language);
  return logs.map(({ language, file }) => {
    const text = [`${file}.old`, file].map((part) => (isFile(part) ? readFileSync(part, 'utf8') : '')).join('');
    return { language, file: toSlashes(file), lines: splitLines(text.trimEnd()).slice(-LOG_LINES) };
  });
}

/** The current file's server may be another project's. With `server.autostart` off, it does not exist yet. */
async function contextOfCurrentServer(ctx: Context, action: Action | 'log'): Promise<Context> {
  if (ctx.file === undefined || action === 'status') return ctx;
  const scope = await findScopeOfFile(ctx, ctx.file);
  const borrowed = findCoveringServer(ctx.file, scope);
  if (borrowed) return contextAt(ctx, borrowed.scope.root);
  if (scope && action === 'restart') {
    if (!needsNoTrust(ctx, scope)) requireTrust(ctx, scope.root);
    add(ctx, scope);
  }
  return ctx;
}

async function readStatus({ scope, state, instance }: ManagedServer): Promise<ServerStatus> {
  const running = instance?.process;
  return {
    language: scope.language.id,
    project: scope.project?.name ?? basename(scope.root),
    root: toSlashes(scope.root),
    server: running ? instance.name : null,
    state,
    pid: running?.pid ?? null,
    memory: running ? await readResidentBytes(running.pid) : null,
    uptime: running ? Math.round((Date.now() - running.startedAt) / 1000) : null,
  };
}

async function readResidentBytes(pid: number): Promise<number | null> {
  try {
    const kilobytes =
      process.platform === 'linux'
        ? /^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'latin1'))?.[1]
        : (await capture({ argv: ['ps', '-o', 'rss=', '-p', String(pid)] })).stdout.toString();
    return Number(kilobytes) * 1024 || null;
  } catch {
    return null;
  }
}
