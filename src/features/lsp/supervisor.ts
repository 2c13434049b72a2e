// The servers of this host: one for each project and language.

import { ShineError } from '../../base/errors.ts';
import { isWithin } from '../../base/fs/paths.ts';
import { log } from '../../base/log.ts';
import type { Context } from '../../core/app/context.ts';
import { isSourceOf } from '../../core/app/language.ts';
import { servePeers } from '../../core/app/peers.ts';
import { checkTrust, isTrusted } from '../../core/config/trust.ts';
import { Supervised } from './managed-server.ts';
import { contextAt, needsNoTrust, type Target, targetOfFile } from './server-scope.ts';
import { AUTOSTART } from './settings.ts';
import { declaredServer } from './user-servers.ts';

/** Settings, trust and project files are also changed by other programs, so they are compared this often. */
const REVIEW_MS = 700;

const servers = new Map<string, Supervised>();
const closing = new Set<Promise<void>>();
/** What had changed for each server at the last review. */
const changes = new WeakMap<Supervised, string>();
let reviews: NodeJS.Timeout | undefined;

export const allServers = (): Supervised[] => [...servers.values()];

/** Notes that the editor shows a file, and starts its server. Gives the key of the client that the buffer belongs to. */
export async function attach(ctx: Context): Promise<{ key: string } | null> {
  const target = await (ctx.file ? targetOfFile(ctx, ctx.file) : Promise.resolve(undefined)).catch((error) => {
    // Opening the file has told of a broken project already.
    if (!(error instanceof ShineError)) throw error;
  });
  if (!ctx.ui.editor) return null;
  const borrowed = ctx.file && serverFromElsewhere(ctx.file, target || undefined);
  if (borrowed) return { key: borrowed.key };
  if (!target) return null;
  const { language, root } = target;
  if (!language.server?.length && !declaredServer(ctx, language)) return null;
  const key = keyOf(target);
  const known = servers.get(key);
  if (known) known.ctx = contextAt(ctx, root);
  else if (ctx.settings.get(AUTOSTART) && (needsNoTrust(ctx, target) || checkTrust(ctx, root, 'Language servers')))
    add(ctx, target).start();
  return { key };
}

/** For a file whose project has no server, or that has no project: another project's server that compiles it. */
export function serverFromElsewhere(file: string, target: Target | undefined): Supervised | undefined {
  if (target && servers.has(keyOf(target))) return undefined;
  return allServers().find(({ run }) => {
    const folders = target ? run?.covered : run?.folders();
    return run && isSourceOf(run.target.language, file) && folders?.some((folder) => isWithin(folder, file));
  });
}

/** A target's server, which is new and stopped if there was none. */
export function add(ctx: Context, target: Target): Supervised {
  const key = keyOf(target);
  const server = servers.get(key) ?? new Supervised(key, contextAt(ctx, target.root), target);
  servers.set(key, server);
  servePeers(ctx);
  reviews ??= setInterval(reviewAll, REVIEW_MS).unref();
  return server;
}

/** Ends and forgets the servers of one project, or of all. */
export async function close(root?: string): Promise<void> {
  for (const server of allServers()) if (root === undefined || server.target.root === root) forget(server);
  await Promise.all(closing);
}

const keyOf = ({ language, root }: Target): string => `${language.id} ${root}`;

function forget(server: Supervised): void {
  servers.delete(server.key);
  const closed = server.close().finally(() => closing.delete(closed));
  closing.add(closed);
  server.ctx.ui.editor?.send('lsp.clients.forget', server.key);
  if (servers.size > 0) return;
  clearInterval(reviews);
  reviews = undefined;
}

function reviewAll(): void {
  for (const server of allServers()) {
    try {
      review(server);
    } catch (error) {
      log(error);
    }
  }
}

/** Restarts a server whose inputs have changed, as soon as two reviews agree: changes that come together count once. */
function review(server: Supervised): void {
  if (!isTrusted(server.target.root) && !needsNoTrust(server.ctx, server.target)) {
    forget(server);
    return;
  }
  const now = server.state === 'stopped' ? '' : (server.run?.inputs.changes(server.ctx) ?? '');
  const settled = now !== '' && now === changes.get(server);
  changes.set(server, settled ? '' : now);
  if (settled) server.start();
}
