import { join } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { resolveTyped, toSlashes, tryStat } from '../../../base/fs/paths.ts';
import type { Context } from '../../../core/app/context.ts';
import { emit } from '../../../core/app/events.ts';
import { choose } from '../../../core/editor/ui.ts';
import { integrate } from '../branches.ts';
import { change } from '../change.ts';
import { Git } from '../git.ts';
import { openRepository, type Repository } from '../repository.ts';
import { scanSettled } from '../scan.ts';
import { type Outcome, statusOf } from '../status.ts';
import { transfer } from './transfer.ts';

const OFF = /^(false|no|off|0|)$/i;

export async function clone(ctx: Context, url: string, typed?: string): Promise<{ root: string }> {
  const name = url
    .replace(/\?.*/s, '')
    .split(/[/\\:]/)
    .filter((part) => part && part !== '.git')
    .at(-1)
    ?.replace(/\.git$/, '');
  if (typed === undefined && (!name || /^\.|@/.test(name))) throw new ShineError('usage', 'Name a DIR to clone into.');
  const root = toSlashes(typed === undefined ? join(ctx.cwd, name ?? '') : resolveTyped(ctx.cwd, typed));
  if (tryStat(join(root, '.git')))
    throw new ShineError('has-repository', `${root} is a repository already. Name another DIR.`);
  const source = url.startsWith('~') ? resolveTyped(ctx.cwd, url) : url;
  await transfer(await Git.in(ctx, ctx.cwd), 'clone', ['--', source, root], { root });
  await emit(ctx, 'GitChanged', { root, action: 'clone' });
  return { root };
}

export async function fetch(ctx: Context, typed?: string): Promise<Outcome> {
  const repo = await openRepository(ctx);
  await remoteNames(repo, typed);
  await transfer(repo, 'fetch', typed === undefined ? ['--all'] : ['--', typed]);
  return announce(repo, 'fetch', ({ behind, upstream }) =>
    behind > 0 ? `Fetched: ${behind} behind ${upstream}` : 'Fetched',
  );
}

/** Fetching can be stopped at any time, while the merge or rebase that follows must finish; so they are two steps. */
export async function pull(ctx: Context): Promise<Outcome> {
  const opened = await openRepository(ctx);
  await scanSettled(opened, 'pull');
  await remoteNames(opened);
  const branch = await currentBranch(opened, 'pull');
  const config = (key: string): Promise<string | undefined> => opened.ask('config', '--get', key);
  const remote = await config(`branch.${branch}.remote`);
  if (!remote) {
    throw new ShineError(
      'no-upstream',
      `${branch} has no upstream to pull from. This sets one: ${opened.command('push')}`,
    );
  }
  if (remote !== '.') await transfer(opened, 'fetch', ['--', remote]);
  const upstream = await opened.ask('rev-parse', '-q', '--verify', '--abbrev-ref', '@{upstream}');
  if (!upstream)
    throw new ShineError('no-upstream', `${remote} does not have ${branch}. To send it: ${opened.command('push')}`);
  const rebase = (await config(`branch.${branch}.rebase`)) ?? (await config('pull.rebase')) ?? 'false';
  const forward = await config('pull.ff');
  const rebases = !OFF.test(rebase) && forward !== 'only' && (await opened.position()).head !== null;
  const args = rebases
    ? ['rebase', ...(rebase.startsWith('m') ? ['--rebase-merges'] : [])]
    : ['merge', '--no-edit', ...forwardFlags(forward), upstream];
  return change(opened, 'pull', (repo) => integrate(repo, upstream, args, `Pulled ${upstream}`));
}

function forwardFlags(setting: string | undefined): string[] {
  if (setting === undefined) return [];
  return [setting === 'only' ? '--ff-only' : OFF.test(setting) ? '--no-ff' : '--ff'];
}

/** Sends the current branch, and nothing else: a mirror would also take the snapshots. */
export async function push(ctx: Context, typed?: string): Promise<Outcome> {
  const repo = await openRepository(ctx);
  const names = await remoteNames(repo, typed);
  const branch = await currentBranch(repo, 'push');
  if (!(await repo.position()).head) throw new ShineError('no-commit', 'There is no commit to push yet.');
  const keys = [`branch.${branch}.pushRemote`, 'remote.pushDefault', `branch.${branch}.remote`];
  const configured = await Promise.all(keys.map((key) => repo.ask('config', '--get', key)));
  const choices = names.map((name) => ({ label: name, value: name }));
  const remote =
    [typed, ...configured, 'origin'].find((name) => name !== undefined && names.includes(name)) ??
    (names.length === 1 ? choices[0]?.value : undefined) ??
    (await choose(ctx, 'Push to', choices, `Name the remote: ${repo.command('push REMOTE')}`));
  const args = [...(configured[2] ? [] : ['--set-upstream']), '--', remote, `refs/heads/${branch}`];
  const said = await transfer(repo, 'push', args, { config: [`remote.${remote}.mirror=false`] });
  return announce(repo, 'push', () =>
    said.includes('Everything up-to-date') ? 'Nothing to push' : `Pushed ${branch} to ${remote}`,
  );
}

async function announce(
  repo: Repository,
  action: string,
  summarise: (status: Omit<Outcome, 'summary'>) => string,
): Promise<Outcome> {
  const status = await statusOf(repo);
  const outcome = { ...status, summary: summarise(status) };
  await emit(repo.ctx, 'GitChanged', { ...outcome, action });
  return outcome;
}

/** Fails if there is no remote, or none of the typed name. */
async function remoteNames(repo: Repository, typed?: string): Promise<string[]> {
  const names = (await repo.remotes()).map(({ name }) => name);
  if (names.length === 0) {
    throw new ShineError('no-remote', 'This repository has no remote. Add one with: git remote add origin URL');
  }
  if (typed === undefined || names.includes(typed)) return names;
  throw new ShineError('no-remote', `There is no such remote. Name one of: ${names.join(', ')}`);
}

async function currentBranch(repo: Repository, verb: string): Promise<string> {
  const { branch } = await repo.position();
  if (branch) return branch.replace(/^refs\/heads\//, '');
  throw new ShineError('detached', `Cannot ${verb} while on no branch. First: ${repo.command('switch --create NAME')}`);
}
