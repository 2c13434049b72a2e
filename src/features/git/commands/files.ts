import { columns, plural } from '../../../base/text/format-text.ts';
import { type Arguments, type Command, command } from '../../../core/commands/command.ts';
import type { Span } from '../diff.ts';
import { someOf } from '../names.ts';
import { branchesView, conflictsView, renderStatus, statusView } from '../render.ts';
import type { Step } from '../undo/undo.ts';
import { LISTED, PATHS, selectionOf } from './common.ts';

const status = () => import('../status.ts');

const spanOf = ({ has }: Arguments): Span => (has('staged') ? 'staged' : has('unstaged') ? 'unstaged' : 'all');

const mover = (action: 'stage' | 'unstage', summary: string, done: string): Command =>
  command({
    words: ['git', action],
    summary,
    details: 'With no PATH it takes every file.',
    params: [PATHS],
    options: [
      { name: 'hunk', value: 'N', summary: 'Only this hunk of the file, by its number or id in git diff' },
      LISTED,
    ],
    run: async (ctx, args) =>
      (await import('../stage.ts')).moveChanges(ctx, action, selectionOf(args), args.value('hunk')),
    render: ({ files }) => (files.length > 0 ? `${done} ${someOf(files)}` : `Nothing to ${action}`),
  });

export const fileCommands: readonly Command[] = [
  command({
    words: ['git', 'status'],
    summary: 'List the changed files, to commit or restore them',
    run: async (ctx) => (await status()).status(ctx),
    render: renderStatus,
    view: (result) => ({ name: 'git.status', data: statusView(result) }),
  }),
  command({
    words: ['git', 'refresh'],
    summary: 'Give what one of the buffers shows',
    hidden: true,
    params: [{ name: 'LIST', summary: 'conflicts or branches, if not the status', optional: true }],
    async run(ctx, { params: [list] }) {
      if (list === 'branches') return branchesView(await (await import('../branches.ts')).listBranches(ctx));
      return (list === 'conflicts' ? conflictsView : statusView)(await (await status()).status(ctx));
    },
  }),
  command({
    words: ['git', 'diff'],
    summary: 'Show how a file differs from the last commit',
    params: [{ name: 'PATH', summary: 'A changed file', complete: 'file' }],
    options: [
      { name: 'staged', summary: 'Only what is staged' },
      { name: 'unstaged', summary: 'Only what is not staged' },
      LISTED,
    ],
    run: async (ctx, args) => (await import('../diff.ts')).diff(ctx, selectionOf(args), spanOf(args)),
    render: ({ notes, hunks }) => [
      ...notes,
      ...hunks.flatMap(({ lines }) => lines.map((line) => line.replace(/\r$/, ''))),
    ],
    view: (data) => ({ name: 'git.diff', data }),
  }),
  command({
    words: ['git', 'commit'],
    summary: 'Commit files as they are in the working tree',
    details: 'With no PATH it takes every changed file. Other staged work stays staged.',
    params: [PATHS],
    options: [
      { name: 'message', short: 'm', value: 'MESSAGE', summary: 'The message; without it, Shine asks' },
      { name: 'amend', summary: 'Replace the last commit' },
      { name: 'staged', summary: 'Commit what is staged instead' },
      { name: 'untrack', summary: 'Let a file that "git rm --cached" took out leave git' },
      { name: 'track', summary: 'Keep such a file in git' },
      LISTED,
    ],
    run: async (ctx, args) =>
      (await import('../commit.ts')).commit(ctx, {
        ...selectionOf(args),
        message: args.has('message') ? args.values('message').join('\n\n') : undefined,
        amend: args.has('amend'),
        staged: args.has('staged'),
        untrack: args.has('untrack') || (args.has('track') ? false : undefined),
      }),
    render: ({ summary = '' }) => summary,
    view: (data) => ({ name: 'git.message', data }),
  }),
  command({
    words: ['git', 'restore'],
    summary: 'Put files back as the last commit has them',
    details: 'It asks first, and "git undo" brings back what it overwrote. With no PATH it offers a list.',
    params: [PATHS],
    options: [{ name: 'all', summary: 'Every changed file' }, LISTED],
    run: async (ctx, args) => (await import('../restore.ts')).restore(ctx, selectionOf(args), args.has('all')),
    render: ({ restored }, { ui }) =>
      restored.length > 0
        ? `Restored ${plural(restored.length, 'file')}. To take that back: ${ui.commandPrefix} git undo`
        : 'Nothing to restore',
  }),
  command({
    words: ['git', 'undo'],
    summary: 'Bring back what the last restore, conflict choice or abort overwrote',
    details: 'An undo is a step too, so a second one takes it back. Give a number to go further.',
    params: [{ name: 'N', summary: 'A step of --list', optional: true }],
    options: [{ name: 'list', summary: 'List the steps that can be undone' }],
    async run(ctx, { has, params }): Promise<Step | Step[]> {
      const { listSteps, undo } = await import('../undo/undo.ts');
      return has('list') ? listSteps(ctx) : undo(ctx, params[0]);
    },
    render(result) {
      if (!Array.isArray(result))
        return `Undid the ${result.action}${result.files.length > 0 ? ` of ${someOf(result.files)}` : ''}`;
      const rows = result.map(({ number, time, action, files }) => [
        `${number}`,
        new Date(time).toLocaleString('sv'),
        action,
        someOf(files),
      ]);
      return rows.length > 0 ? columns(rows) : 'There is nothing to undo';
    },
  }),
  mover('stage', 'Add changes to the index', 'Staged'),
  mover('unstage', 'Take changes out of the index', 'Unstaged'),
];
