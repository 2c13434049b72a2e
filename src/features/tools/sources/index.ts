import { rmdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { debian } from './debian.ts';
import { type Source, source } from './source.ts';

const condaForge = source({
  key: 'conda',
  name: 'conda-forge',
  managers: ['micromamba', 'mamba', 'conda'],
  async install({ tool, folder, manager, run }) {
    // mamba refuses a folder that it did not make itself.
    rmdirSync(folder);
    const options = ['--yes', '--prefix', folder, '--override-channels', '--channel', 'conda-forge'];
    await run([manager, 'create', ...options, ...(tool.packages.conda ?? [])], dirname(folder));
  },
});

const npm = source({
  key: 'npm',
  name: 'npm',
  managers: ['npm'],
  async install({ tool, folder, manager, run }) {
    const { name = '', bin = '' } = tool.packages.npm ?? {};
    await run([manager, 'install', '--prefix', folder, '--ignore-scripts', '--no-audit', '--no-fund', name]);
    linkPrograms(folder, join('node_modules', bin));
  },
});

const homebrew = source({
  key: 'brew',
  name: 'Homebrew',
  managers: ['brew'],
  async install({ tool, folder, manager, run }) {
    const formulae = tool.packages.brew ?? [];
    await run([manager, 'install', ...formulae]);
    // Homebrew puts some formulae, such as a JDK, on no PATH.
    linkPrograms(folder, join((await run([manager, '--prefix', ...formulae.slice(0, 1)])).trim(), 'bin'));
  },
});

/** The whole folder is linked, since programs find their other files from where they lie. */
function linkPrograms(folder: string, programs: string): void {
  symlinkSync(programs, join(folder, 'bin'), 'junction');
}

/** In the order in which they are tried. */
export const SOURCES: readonly Source[] = [debian, condaForge, npm, homebrew];
