import { Status } from '../../../base/errors.ts';
import type { Arguments, Command, Option, Parameter } from '../../../core/commands/command.ts';
import { conflictsView } from '../render.ts';
import type { Selection } from '../select.ts';
import type { Outcome } from '../status.ts';

export const PATHS: Parameter = {
  name: 'PATH',
  summary: 'A file, or a folder for the changes below it; never a pattern',
  optional: true,
  rest: true,
  complete: 'file',
};

export const LISTED: Option = { name: 'listed', summary: 'Each PATH is one row of the status, just as that shows it' };

export const selectionOf = ({ params, has }: Arguments): Selection => ({ paths: params, listed: has('listed') });

/** For a command that may stop at conflicts: it then fails, and the editor lists them. */
export const MAY_STOP: Pick<Command<Outcome>, 'render' | 'status' | 'view'> = {
  render: ({ summary }) => summary,
  status: ({ sides }) => (sides ? Status.failed : Status.done),
  view: (outcome) => ({ name: 'git.conflicts', data: { ...conflictsView(outcome), summary: outcome.summary } }),
};
