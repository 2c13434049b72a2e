import { ShineError } from '../../base/errors.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import type { Context } from '../../core/app/context.ts';
import { choose, confirm } from '../../core/editor/ui.ts';
import { change } from './change.ts';
import { outcomeOf } from './conflicts/operation.ts';
import { failure } from './git.ts';
import { between, refuseUnseenLoss, replayedBy, SPARING } from './overwrite-guard.ts';
import { openRepository, type Repository } from './repository.ts';
import { scanSettled } from './scan.ts';
import { prepareStash } from './stash.ts';
import { type Outcome, statusOf } from './status.ts';
import { oneCommand, runSteps } from './write.ts';

export interface Branch {
  name: string;
  remote: boolean;
  current: boolean;
  commit: string;
  upstream: string | null;
  /** How it stands to its upstream, in git's words. */
  track: string;
  /** The other working tree that has it checked out. */
  worktree: string | null;
  subject: string;
}

const FIELDS = [
  'refname',
  'symref',
  'HEAD',
  'objectname',
  'upstream:lstrip=2',
  'upstream:track,nobracket',
  'worktreepath',
  'subject',
];

const refOf = ({ name, remote }: Branch): string => `refs/${remote ? 'remotes' : 'heads'}/${name}`;

export async function branchesOf(repo: Repository): Promise<Branch[]> {
  const format = `--format=${FIELDS.map((field) => `%(${field})%00`).join('')}`;
  const listing = await repo.simple('branch', (git) => git.raw('for-each-ref', format, 'refs/heads', 'refs/remotes'));
  return listing.split('\0\n').flatMap((record) => {
    const [ref = '', link, mark, commit = '', upstream, track = '', worktree, subject = ''] = record.split('\0');
    const [, kind, name] = /^refs\/(heads|remotes)\/(.+)/.exec(ref) ?? [];
    if (!name || link) return [];
    const current = mark === '*';
    const remote = kind === 'remotes';
    return {
      name,
      remote,
      current,
      commit,
      upstream: upstream || null,
      track,
      worktree: (!current && worktree) || null,
      subject,
    };
  });
}

export async function listBranches(ctx: Context): Promise<{ root: string; branches: Branch[] }> {
  const repo = await openRepository(ctx);
  return { root: repo.root, branches: await branchesOf(repo) };
}

export async function createBranch(ctx: Context, name: string, start = 'HEAD'): Promise<{ summary: string }> {
  return change(await openRepository(ctx), 'branch', async (repo) => {
    await checkName(repo, name);
    const commit = await commitOf(repo, start, await branchesOf(repo));
    await repo.simple('branch', (git) => git.raw('branch', '--no-track', name, commit));
    return { summary: `Created ${name}. To work on it: ${repo.command(`switch ${name}`)}` };
  });
}

export async function deleteBranch(
  ctx: Context,
  typed: string | undefined,
  force: boolean,
): Promise<{ summary: string }> {
  const opened = await openRepository(ctx);
  const local = (await branchesOf(opened)).filter(({ remote }) => !remote);
  const name = typed ?? (await pick(opened, 'Delete', local));
  const branch = local.find((other) => other.name === name);
  if (!branch) throw unknown(opened, name, local, 'local branch');
  if (branch.current) throw new ShineError('current-branch', `${name} is the current branch. Switch to another first.`);
  const count = Number(
    await opened.text(['rev-list', '--count', '--ignore-missing', refOf(branch), '--not', 'HEAD', '--']),
  );
  if (count > 0 && !force) {
    await confirm(
      ctx,
      `${name} has ${count === 1 ? 'a commit that is' : `${count} commits that are`} not merged here. Delete it?`,
    );
  }
  return change(opened, 'branch', async (repo) => {
    await repo.simple('branch', (git) => git.raw('branch', '-D', '--', name));
    return {
      summary: `Deleted ${name}. To get it back: ${repo.command(`branch ${name} ${branch.commit.slice(0, 10)}`)}`,
    };
  });
}

export async function switchBranch(ctx: Context, typed: string | undefined, create: boolean): Promise<Outcome> {
  const opened = await openRepository(ctx);
  const from = await scanSettled(opened, 'switch');
  if (create && typed === undefined) throw new ShineError('usage', '--create needs a NAME.');
  const branches = await branchesOf(opened);
  const wanted = typed ?? (await pick(opened, 'Switch to', branches));
  if (create) await checkName(opened, wanted);
  const { name, args, ref } = create ? { name: wanted, args: ['-c', wanted] } : await wayTo(opened, wanted, branches);
  const command = ['switch', '-q', '--no-guess', '--no-overwrite-ignore', ...args];
  const done = `Switched to ${name}${ref && !from.branch ? await leftBehind(opened, from.head) : ''}`;
  const first = await change(opened, 'switch', async (repo) => {
    if (ref) await refuseUnseenLoss(repo, await between(repo, from.head, ref));
    const { ok, output } = await runSteps(repo, oneCommand(...command));
    if (ok) return { ...(await statusOf(repo)), summary: done };
    if (/would be (overwritten|removed) by checkout/.test(output)) return { blocked: true };
    throw failure('switch', output);
  });
  if (!('blocked' in first)) return first;
  await confirm(ctx, `Local changes are in the way of ${name}. Stash them and switch?`);
  return change(opened, 'switch', async (repo) => {
    const files = await prepareStash(repo, await scanSettled(repo, 'switch'));
    const script = `${SPARING}; before=$(git rev-parse -q --verify refs/stash); message=$1; shift
      sparing git stash push -q -u -m "$message" || exit
      git "$@" || { [ "$(git rev-parse -q --verify refs/stash)" = "$before" ] || git stash pop -q --index; exit 1; }`;
    const written = await runSteps(repo, {
      script,
      args: [`before switching to ${name}`, ...command],
      files,
      talks: true,
    });
    return outcomeOf(repo, 'switch', written, `${done}. To get the changes back: ${repo.command('stash pop')}`);
  });
}

/** The warning about commits that were made on no branch, if there are any. */
async function leftBehind(repo: Repository, head: string | null): Promise<string> {
  const last = head && (await repo.text(['rev-list', '-1', head, '--not', '--branches', '--remotes', '--tags', '--']));
  return last
    ? `, leaving commits on no branch. To keep them: ${repo.command(`branch NAME ${last.slice(0, 10)}`)}`
    : '';
}

/** A remote branch is reached through the local one of its name, which is made if need be. */
async function wayTo(
  repo: Repository,
  wanted: string,
  branches: Branch[],
): Promise<{ name: string; args: string[]; ref?: string }> {
  const remotes = (await repo.remotes()).map(({ name }) => `${name}/`);
  const localName = ({ name }: Branch): string => name.slice(remotes.find((start) => name.startsWith(start))?.length);
  const tracked = branches.filter((branch) => branch.remote && [branch.name, localName(branch)].includes(wanted));
  const [source, other] = tracked;
  const local = [wanted, source && localName(source)]
    .map((name) => branches.find((branch) => !branch.remote && branch.name === name))
    .find(Boolean);
  if (local?.worktree)
    throw new ShineError('in-worktree', `${local.name} is checked out in ${local.worktree}. Work on it there.`);
  if (local) return { name: local.name, args: ['--', local.name], ref: refOf(local) };
  if (other) throw new ShineError('ambiguous-branch', `Name one of: ${tracked.map(({ name }) => name).join(', ')}`);
  if (!source) throw unknown(repo, wanted, branches);
  return { name: localName(source), args: ['-c', localName(source), '--track', refOf(source)], ref: refOf(source) };
}

export async function merge(ctx: Context, typed?: string): Promise<Outcome> {
  const opened = await openRepository(ctx);
  await scanSettled(opened, 'merge');
  const branches = await branchesOf(opened);
  const name = typed ?? (await pick(opened, 'Merge', branches));
  const commit = await commitOf(opened, name, branches);
  // The name goes into the message, but a tag of the same name would win.
  const byName = (await opened.ask('rev-parse', '-q', '--verify', `${name}^{commit}`)) === commit;
  return change(opened, 'merge', (repo) =>
    integrate(repo, commit, ['merge', '--no-edit', byName ? name : commit], `Merged ${name}`),
  );
}

/** Runs a merge or a rebase that brings in a commit. */
export async function integrate(repo: Repository, commit: string, args: string[], done: string): Promise<Outcome> {
  const [verb = ''] = args;
  const { head } = await scanSettled(repo, verb);
  const incoming = await between(repo, await repo.ask('merge-base', 'HEAD', commit), commit);
  const isNew = (await repo.ask('merge-base', '--is-ancestor', commit, 'HEAD')) === undefined;
  const replays = isNew && verb === 'rebase';
  await refuseUnseenLoss(repo, [...incoming, ...(await replayedBy(repo, replays ? [`${commit}..HEAD`] : []))]);
  const written = await runSteps(repo, oneCommand(...args));
  const outcome = await outcomeOf(repo, verb, written, done);
  if (outcome.head !== head || outcome.sides) return outcome;
  // The user's `mergeOptions` may ask for a squash.
  return { ...outcome, summary: isNew ? `${done}. Next: ${repo.command('commit')}` : 'Already up to date' };
}

async function commitOf(repo: Repository, name: string, branches: Branch[]): Promise<string> {
  const commit =
    branches.find((branch) => branch.name === name)?.commit ??
    (name.startsWith('-') ? undefined : await repo.ask('rev-parse', '-q', '--verify', `${name}^{commit}`));
  if (commit) return commit;
  throw name === 'HEAD'
    ? new ShineError('no-commit', 'There is no commit yet. Commit first.')
    : unknown(repo, name, branches);
}

async function checkName(repo: Repository, name: string): Promise<void> {
  if ((await repo.ask('check-ref-format', '--branch', name)) === name) return;
  throw new ShineError('bad-name', `"${name}" cannot name a branch. Leave out spaces, ~ ^ : ? * [ \\ and a leading -.`);
}

function pick(repo: Repository, prompt: string, branches: Branch[]): Promise<string> {
  const others = branches.filter(({ current }) => !current);
  if (others.length === 0)
    throw new ShineError('no-branch', `There is no other branch. See: ${repo.command('branch')}`);
  const choices = others.map(({ name, subject }) => ({ label: name, detail: subject, value: name }));
  return choose(repo.ctx, prompt, choices, `Name a branch. See: ${repo.command('branch')}`);
}

function unknown(repo: Repository, name: string, branches: Branch[], kind = 'branch'): ShineError {
  const hint = didYouMean(
    name,
    branches.map((branch) => branch.name),
  );
  return new ShineError('no-branch', `There is no ${kind} "${name}".${hint} See: ${repo.command('branch')}`);
}
