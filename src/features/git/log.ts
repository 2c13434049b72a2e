import { ShineError } from '../../base/errors.ts';
import type { Context } from '../../core/app/context.ts';
import { runJob } from '../../core/app/jobs.ts';
import { withProgress } from '../../core/editor/ui.ts';
import { openRepository } from './find-repository.ts';

const FORMAT = '--format=%H%n%aI%n%aN%n%D%n%s';
const LOG = ['log', '-z', FORMAT, '--no-color', '--no-show-signature', '--encoding=UTF-8', '--decorate=short'];

export async function log(ctx: Context, count: string, revision?: string) {
  if (!/^[1-9]\d{0,8}$/.test(count)) throw new ShineError('usage', `--count must be a number above 0, not "${count}".`);
  const repo = await openRepository(ctx);
  if (revision === undefined && !(await repo.position()).head) return [];
  const args = [...LOG, `--max-count=${count}`, '--end-of-options', revision ?? 'HEAD', '--'];
  const listing = await runJob(ctx, { kind: 'git log', root: repo.root }, (job) =>
    withProgress(ctx.ui, 'git log', () => repo.withContext(job).simple('log', (git) => git.raw(args))),
  );
  return (listing.match(/[^\0]+/g) ?? []).map((record) => {
    const [commit = '', date = '', author = '', refs = '', subject = ''] = record.split('\n');
    return { commit, date, author, refs, subject };
  });
}
