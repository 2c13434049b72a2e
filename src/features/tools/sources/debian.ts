import { mkdirSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { listFolder } from '../../../base/fs/folders.ts';
import { onPath } from '../../../core/app/find-tool.ts';
import { relocate } from './relocate.ts';
import { type Install, InstallFailure, source } from './source.ts';

/** Downloads packages, with the dependencies that the machine lacks, and unpacks them. Neither needs root. */
export const debian = source({
  key: 'apt',
  name: 'Debian',
  managers: ['apt-get'],
  async install(install) {
    const { tool, folder, run } = install;
    const dpkg = onPath('dpkg');
    if (!dpkg) throw new InstallFailure('dpkg is not on PATH');
    const work = join(folder, 'download');
    mkdirSync(work);
    try {
      await download(install, work, []);
    } catch (error) {
      if (!(error instanceof InstallFailure)) throw error;
      // The machine's package lists are missing or stale, and only root may renew them.
      await download(install, work, await privateLists(install, work));
    }
    for (const { name } of listFolder(work)) {
      if (name.endsWith('.deb')) await run([dpkg, '-x', join(work, name), folder]);
    }
    await rm(work, { recursive: true });
    relocate(folder, tool.packages.apt?.folders ?? {});
  },
});

async function download({ tool, manager, run }: Install, work: string, options: readonly string[]): Promise<void> {
  const names = tool.packages.apt?.names ?? [];
  const simulate = ['install', '--simulate', '--reinstall', '--no-install-recommends'];
  const plan = await run([manager, ...options, ...simulate, ...names]);
  const missing = [...plan.matchAll(/^Inst (\S+)/gm)].flatMap(([, name]) => name ?? []);
  await run([manager, ...options, 'download', ...new Set([...names, ...missing])], work);
}

/** Fetches package lists into `work`, and gives the options that make apt use them. */
async function privateLists({ manager, run }: Install, work: string): Promise<string[]> {
  mkdirSync(join(work, 'lists/partial'), { recursive: true });
  mkdirSync(join(work, 'cache/archives/partial'), { recursive: true });
  // The machine's hooks update its own databases, which is not ours to do. Only a file can clear them.
  const config = join(work, 'apt.conf');
  const hooks = ['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success'];
  writeFileSync(config, hooks.map((hook) => `#clear APT::Update::${hook};\n`).join(''));
  const options = ['-c', config, '-o', `Dir::State::Lists=${work}/lists`, '-o', `Dir::Cache=${work}/cache`];
  await run([manager, ...options, 'update']);
  return options;
}
