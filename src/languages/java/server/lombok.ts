// Lombok changes classes while they are compiled, so the server needs it as an agent in its own JVM.
import { basename } from 'node:path';
import { filesBelow } from '../../../base/fs/folders.ts';
import { capture } from '../../../base/process/process.ts';
import type { Context } from '../../../core/app/context.ts';
import { isLombok, processorPathOf } from '../../jvm/model/processors.ts';
import type { Call } from '../../jvm/model/side-build.ts';

/** Older ones call methods that Eclipse's compiler no longer has. */
const OLDEST = '1.18.34';
/** Older ones make some refactorings fail. */
const OLDEST_GOOD = '1.18.40';

const compare = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });

export const lombokOf = (call: Call): string | undefined =>
  processorPathOf(call, call.part.module.folder).find(isLombok);

/** The project's newest Lombok if that works in the server, else a newer one that Maven or Gradle has downloaded. */
export async function findLombokAgent(ctx: Context, java: string, calls: readonly Call[]): Promise<string | undefined> {
  const findNewest = async (oldest: string, jars: readonly string[]): Promise<string | undefined> => {
    const found = [];
    for (const jar of new Set(jars)) {
      const ask = () => capture({ argv: [java, '-jar', jar, 'version'], signal: ctx.signal });
      const named = /\d/.test(basename(jar)) ? basename(jar) : (await ask()).stdout.toString();
      found.push({ jar, version: /\d+(\.\d+)+/.exec(named)?.[0] ?? '' });
    }
    return found.sort((a, b) => compare(b.version, a.version)).find(({ version }) => compare(version, oldest) >= 0)
      ?.jar;
  };
  const own = calls.flatMap((call) => lombokOf(call) ?? []);
  const downloads = new Set(own.flatMap((jar) => /^.*org.projectlombok[\\/]lombok(?=[\\/])/.exec(jar)?.[0] ?? []));
  const others = (): string[] => [...downloads].flatMap((folder) => filesBelow(folder)).filter(isLombok);
  return (await findNewest(OLDEST_GOOD, own)) ?? findNewest(OLDEST, [...own, ...others()]);
}
