import { type Command, command } from '../../../core/commands/command.ts';
import { conflictsView, renderConflicts } from '../render.ts';
import { LISTED, MAY_STOP, openPassively } from './common.ts';

const resolving = () => import('../conflicts/resolve.ts');
const operation = () => import('../conflicts/operation.ts');

export const conflictCommands: readonly Command[] = [
  command({
    words: ['git', 'resolve'],
    summary: 'List the conflicts, and resolve them',
    details: 'A choice is about the whole file, and can be changed any number of times.',
    params: [
      {
        name: 'PATH',
        summary: 'A file in conflict',
        optional: true,
        complete: async (ctx) =>
          (await (await import('../status.ts')).readStatus(await openPassively(ctx))).conflicts.map(({ path }) => path),
      },
      {
        name: 'CHOICE',
        summary: 'ours, theirs or delete; keep takes the file as it is, and reopen starts again',
        optional: true,
        complete: ['ours', 'theirs', 'delete', 'keep', 'reopen'],
      },
    ],
    options: [LISTED],
    run: async (ctx, { params, has }) =>
      (await resolving()).resolve(ctx, { paths: params.slice(0, 1), listed: has('listed') }, params[1]),
    render: (result) => (result.opened ? [] : (result.summary ?? renderConflicts(result))),
    view: (result) => (result.opened ? undefined : { name: 'git.conflicts', data: conflictsView(result) }),
  }),
  command({
    words: ['git', 'continue'],
    summary: 'Finish the merge, or go on to the next stop of a rebase',
    run: async (ctx) => (await operation()).continueOperation(ctx),
    ...MAY_STOP,
  }),
  command({
    words: ['git', 'abort'],
    summary: 'Give up the merge or rebase, and go back to where it began',
    details: '"git undo" resumes it, with all that was resolved.',
    run: async (ctx) => (await operation()).abort(ctx),
    ...MAY_STOP,
  }),
];
