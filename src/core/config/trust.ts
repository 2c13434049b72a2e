import * as v from 'valibot';
import { ancestors, isFile, realPath } from '../../base/fs/paths.ts';
import { userPath } from '../../base/locations.ts';
import { shortHash } from '../../base/text/hash.ts';
import { type Ui, warnOnce } from '../editor/ui.ts';
import { readStored, type StoredFormat, writeState } from './store.ts';

interface Decision {
  folder: string;
  trusted: boolean;
}

const FORMAT: StoredFormat<Decision> = {
  version: 1,
  schema: v.object({ folder: v.string(), trusted: v.boolean() }),
};

// One file per folder, so that two Shines deciding at once cannot lose each other's decision.
const fileOf = (folder: string): string => userPath('state', 'trust', `${shortHash(folder)}.json`);

/** Whether code in a folder may run. The nearest decision, on the folder or above it, counts. */
export function isTrusted(folder: string): boolean {
  for (const ancestor of ancestors(realPath(folder))) {
    const file = fileOf(ancestor);
    if (!isFile(file)) continue;
    const decision = readStored(file, FORMAT);
    // A decision that cannot be read may have been a refusal, so a trusted parent must not stand in for it.
    return decision?.folder === ancestor && decision.trusted;
  }
  return false;
}

export function setTrust(folder: string, trusted: boolean): void {
  const real = realPath(folder);
  writeState(fileOf(real), FORMAT, { folder: real, trusted });
}

/** As `isTrusted`, but says in one line, once, that `what` is waiting. */
export function checkTrust(ctx: { ui: Ui; decidesTrust?: boolean }, folder: string, what: string): boolean {
  if (isTrusted(folder)) return true;
  if (ctx.decidesTrust) return false;
  warnOnce(ctx.ui, `${what} will not run until you trust ${folder}: ${ctx.ui.commandPrefix} trust`);
  return false;
}
