import { ShineError } from '../../../base/errors.ts';
import { type Arguments, type Command, command } from '../../../core/commands/command.ts';
import type { FileDiff } from '../diff.ts';
import type { Changes } from '../history/changes.ts';
import { renderChanges, shownInPatch } from '../history/render.ts';
import type { Repository } from '../repository.ts';
import { branchName, CHANGES, LISTED, open, SPANS, selectionOf, spanOf } from './common.ts';

export const diffCommand: Command = command({
  words: ['git', 'diff'],
  summary: 'Show how a file differs from the last commit, or review this branch against another',
  details: 'A PATH that has no changes and names a branch is taken for --against.',
  params: [{ name: 'PATH', summary: 'A changed file', optional: true, complete: 'file' }],
  options: [
    ...SPANS,
    { ...branchName('against', 'All that differs from where this branch left REV'), value: 'REV' },
    LISTED,
  ],
  run: async (ctx, args) => readDiff(await open(ctx), args),
  json: (result) => ('files' in result ? CHANGES.json?.(result) : result),
  render: (result) =>
    'files' in result
      ? renderChanges(result)
      : [...result.notes, ...result.hunks.flatMap(({ lines }) => lines.map(shownInPatch))],
  view: (data) => ('files' in data ? CHANGES.view?.(data) : { name: 'git.diff', data }),
});

/** The diff of one file, or the review against a revision, whichever the words mean. */
async function readDiff(repo: Repository, args: Arguments): Promise<FileDiff | Changes> {
  const [[typed], revision, span] = [args.params, args.value('against'), spanOf(args)];
  const review = async (name: string, path?: string) =>
    (await import('../history/changes.ts')).diffAgainst(repo, name, path);
  if (revision !== undefined && span !== 'all')
    throw new ShineError('usage', `Give either --against or --${span}, not both.`);
  if (revision !== undefined) return review(revision, typed);
  if (typed === undefined)
    throw new ShineError('usage', `Name a PATH, or review a branch: ${repo.command('diff --against REV')}`);
  const [{ diff }, { findCommit }] = await Promise.all([import('../diff.ts'), import('../history/revisions.ts')]);
  const isRevision = args.separator === undefined && span === 'all' && (await findCommit(repo, typed));
  try {
    const found = await diff(repo, selectionOf(args), span);
    if (isRevision)
      repo.ctx.ui.print(
        `${typed} is also a revision. To compare with that: ${repo.command(`diff --against ${typed}`)}`,
        'warning',
      );
    return found;
  } catch (error) {
    if (isRevision && error instanceof ShineError && error.code === 'no-change') return review(typed);
    throw error;
  }
}
