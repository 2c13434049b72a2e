import { ShineError } from '../../base/errors.ts';
import type { Context } from '../../core/app/context.ts';
import { runJob } from '../../core/app/jobs.ts';
import { withProgress } from '../../core/editor/ui.ts';
import { openRepository } from './open.ts';

export interface LogEntry {
  commit: string;
  date: string;
  author: string;
  refs: string;
  subject: string;
}

const LOG = ['log', '-z', '--no-color', '--no-show-signature', '--encoding=UTF-8', '--decorate=short'];

export async function log(ctx: Context, count: string, revision?: string): Promise<LogEntry[]> {
  if (!/^[1-9]\d{0,8}$/.test(count)) throw new ShineError('usage', `--count must be a number above 0, not "${count}".`);
  const repo = await openRepository(ctx);
  if (revision === undefined && !(await repo.position()).head) return [];
  const args = [
    ...LOG,
    '--format=%H%n%aI%n%aN%n%D%n%s',
    `--max-count=${count}`,
    '--end-of-options',
    revision ?? 'HEAD',
    '--',
  ];
  const listing = await runJob(ctx, { kind: 'git log', root: repo.root }, (job) =>
    withProgress(ctx.ui, 'git log', () => repo.withContext(job).simple('log', (git) => git.raw(args))),
  );
  return listing
    .split('\0')
    .slice(0, -1)
    .map((record) => {
      const [commit = '', date = '', author = '', refs = '', subject = ''] = record.split('\n');
      return { commit, date, author, refs, subject };
    });
}
