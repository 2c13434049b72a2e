import { columns } from '../../../base/text/format-text.ts';
import { type Command, command, type Parameter } from '../../../core/commands/command.ts';
import { branchesView, oneLine, renderBranches } from '../render.ts';
import { MAY_STOP, open, openPassively } from './common.ts';

const LOG_COUNT = '200';

const branches = () => import('../branches.ts');
const stash = () => import('../stash.ts');

const branchName = (name: string, summary: string): Parameter => ({
  name,
  summary,
  optional: true,
  complete: async (ctx) =>
    (await (await branches()).readBranches(await openPassively(ctx))).map((branch) => branch.name),
});

const applyCommand = (verb: 'apply' | 'pop', summary: string): Command =>
  command({
    words: ['git', 'stash', verb],
    summary,
    params: [{ name: 'N', summary: 'Its number, if not the newest', optional: true }],
    run: async (ctx, { params }) => (await stash()).applyStash(ctx, verb, params[0]),
    ...MAY_STOP,
  });

const stashList = (...words: string[]): Command =>
  command({
    words,
    summary: 'List the stashes',
    run: async (ctx) => (await stash()).listStashes(ctx),
    render: (list) =>
      list.length > 0 ? list.map(({ number, message }) => `${number}  ${oneLine(message)}`) : 'There is no stash',
  });

export const branchCommands: readonly Command[] = [
  command({
    words: ['git', 'branch'],
    summary: 'List the branches, or create or delete one',
    params: [branchName('NAME', 'The branch to create or delete'), branchName('START', 'Where it starts, if not here')],
    options: [
      { name: 'delete', short: 'd', summary: 'Delete it; Shine asks if it has commits that are not merged' },
      { name: 'force', summary: 'Delete it without asking' },
    ],
    async run(ctx, { params: [name, start], has }) {
      if (has('delete')) return (await branches()).deleteBranch(ctx, name, has('force'));
      if (name !== undefined) return (await branches()).createBranch(ctx, name, start);
      const repo = await open(ctx);
      return { root: repo.root, branches: await (await branches()).readBranches(repo) };
    },
    render: (result) => ('summary' in result ? result.summary : renderBranches(result.branches)),
    view: (result) =>
      'summary' in result ? undefined : { name: 'git.branches', data: branchesView(result.root, result.branches) },
  }),
  command({
    words: ['git', 'switch'],
    summary: 'Switch to a branch',
    details:
      'A remote branch gets a local one that tracks it. If local changes are in the way, Shine offers to stash them.',
    params: [branchName('NAME', 'A local or remote branch')],
    options: [{ name: 'create', short: 'c', summary: 'Create it here first' }],
    run: async (ctx, { params, has }) => (await branches()).switchBranch(ctx, params[0], has('create')),
    ...MAY_STOP,
  }),
  command({
    words: ['git', 'merge'],
    summary: 'Merge a branch into this one',
    params: [branchName('NAME', 'A branch, tag or commit')],
    run: async (ctx, { params }) => (await branches()).merge(ctx, params[0]),
    ...MAY_STOP,
  }),
  command({
    words: ['git', 'log'],
    summary: 'List the latest commits',
    params: [branchName('REVISION', 'A branch or a range, if not this branch')],
    options: [{ name: 'count', short: 'n', value: 'N', summary: `How many, if not ${LOG_COUNT}` }],
    run: async (ctx, { params, value }) => (await import('../log.ts')).log(ctx, value('count') ?? LOG_COUNT, params[0]),
    render: (commits) =>
      commits.length > 0
        ? columns(
            commits.map(({ commit, date, author, refs, subject }) =>
              [commit.slice(0, 7), date.slice(0, 10), author, refs ? `${subject} (${refs})` : subject].map(oneLine),
            ),
          )
        : 'There is no commit yet',
  }),
  stashList('git', 'stash'),
  stashList('git', 'stash', 'list'),
  command({
    words: ['git', 'stash', 'push'],
    summary: 'Put all changes aside, new files too',
    options: [{ name: 'message', short: 'm', value: 'MESSAGE', summary: 'What the list shows for it' }],
    run: async (ctx, { value }) => (await stash()).pushStash(ctx, value('message')),
    ...MAY_STOP,
  }),
  applyCommand('apply', 'Bring back stashed changes, and keep the stash'),
  applyCommand('pop', 'Bring back stashed changes, and drop the stash unless they conflict'),
];
