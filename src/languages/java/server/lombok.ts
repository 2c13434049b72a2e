// Lombok changes classes while they are compiled, so the server needs it as an agent in its own JVM.
import { basename } from 'node:path';
import { capture } from '../../../base/process/process.ts';
import type { Context } from '../../../core/app/context.ts';
import { isLombok, processorPathOf } from '../../jvm/model/processors.ts';
import type { Call } from '../../jvm/model/side-build.ts';

/** Older ones call methods that Eclipse's compiler no longer has. */
const OLDEST = '1.18.32';

const compare = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });

export const lombokOf = (call: Call): string | undefined =>
  processorPathOf(call, call.part.module.folder).find(isLombok);

/** The project's newest Lombok, if that works in the server. */
export async function findLombokAgent(ctx: Context, java: string, calls: readonly Call[]): Promise<string | undefined> {
  const found = [];
  for (const jar of new Set(calls.flatMap((call) => lombokOf(call) ?? []))) {
    const ask = async (): Promise<string> =>
      (await capture({ argv: [java, '-jar', jar, 'version'], signal: ctx.signal })).stdout.toString();
    const [version = ''] = /\d+(\.\d+)+/.exec(/\d/.test(basename(jar)) ? basename(jar) : await ask()) ?? [];
    found.push({ jar, version });
  }
  return found.sort((a, b) => compare(b.version, a.version)).find(({ version }) => compare(version, OLDEST) >= 0)?.jar;
}
