import { columns, plural } from '../../../base/text/format-text.ts';
import { type Arguments, type Command, command } from '../../../core/commands/command.ts';
import type { Span } from '../diff.ts';
import { someOf } from '../names.ts';
import { branchesView, conflictsView, renderStatus, statusView } from '../render.ts';
import type { Step } from '../undo/undo.ts';
import { LISTED, open, openPassively, PATHS, selectionOf } from './common.ts';

const status = () => import('../status.ts');

const SPANS = [
  { name: 'staged', summary: 'Only what is staged' },
  { name: 'unstaged', summary: 'Only what is not staged' },
];

const spanOf = ({ has }: Arguments): Span => (has('staged') ? 'staged' : has('unstaged') ? 'unstaged' : 'all');

const stageCommand = (action: 'stage' | 'unstage', summary: string, done: string): Command =>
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
      (await import('../stage.ts')).stageOrUnstage(ctx, action, selectionOf(args), args.value('hunk')),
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
    summary: 'Give the data of a git buffer; runs nothing of an untrusted repository',
    hidden: true,
    params: [
      { name: 'LIST', summary: 'conflicts, branches or diff, if not the status', optional: true },
      { name: 'PATH', summary: 'The file of the diff', optional: true },
    ],
    options: SPANS,
    async run(ctx, args) {
      const [list, ...paths] = args.params;
      const repo = await openPassively(ctx);
      if (list === 'diff') return (await import('../diff.ts')).diff(repo, { paths, listed: true }, spanOf(args));
      if (list === 'branches')
        return branchesView(repo.root, await (await import('../branches.ts')).readBranches(repo));
      return (list === 'conflicts' ? conflictsView : statusView)(await (await status()).readStatus(repo));
    },
  }),
  command({
    words: ['git', 'diff'],
    summary: 'Show how a file differs from the last commit',
    params: [{ name: 'PATH', summary: 'A changed file', complete: 'file' }],
    options: [...SPANS, LISTED],
    run: async (ctx, args) => (await import('../diff.ts')).diff(await open(ctx), selectionOf(args), spanOf(args)),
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
    render: ({ summary, output }) => [...(output?.trimEnd().split('\n') ?? []), ...(summary ? [summary] : [])],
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
    summary: 'Bring back the files or the staged text that a git command last overwrote',
    details: 'An undo is a step too, so a second one takes it back. Give a number to go further.',
    params: [{ name: 'N', summary: 'A step of --list', optional: true }],
    options: [{ name: 'list', summary: 'List the steps that can be undone' }],
    async run(ctx, { has, params }): Promise<Step | Step[]> {
      const { listSteps, undo } = await import('../undo/undo.ts');
      return has('list') ? listSteps(ctx) : undo(ctx, params[0]);
    },
    render(result) {
      if (!Array.isArray(result)) {
        const { action, files, indexOnly } = result;
        if (indexOnly) return `The index has ${someOf(files)} as before the ${action}`;
        return `Undid the ${action}${files.length > 0 ? ` of ${someOf(files)}` : ''}`;
      }
      const local = (time: string): string => new Date(time).toLocaleString('sv');
      const rows = result.map(({ number, time, action, files }) => [`${number}`, local(time), action, someOf(files)]);
      return rows.length > 0 ? columns(rows) : 'There is nothing to undo';
    },
  }),
  stageCommand('stage', 'Add changes to the index', 'Staged'),
  stageCommand('unstage', 'Take changes out of the index', 'Unstaged'),
];
