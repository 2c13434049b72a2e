// Finds Eclipse JDT LS's own files, and a JVM that can run it.
import { dirname, join } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { listFolder } from '../../../base/fs/folders.ts';
import { realPath } from '../../../base/fs/paths.ts';
import type { Context } from '../../../core/app/context.ts';
import { executableIn, findOptionalTool, findTool } from '../../../core/app/find-tool.ts';
import type { Tool } from '../../../core/app/tool.ts';
import { JDTLS, JDTLS_JAVA } from './tools.ts';

export interface Installation {
  java: string;
  /** The jar that starts it. */
  launcher: string;
  /** Its read-only configuration for this system. */
  configuration: string;
  /** The newest Java that it knows, and the only one whose preview features it accepts. */
  newestJava: number;
}

/** Where its files lie, seen from its program: in the makers' archive, and from mason, conda-forge and Homebrew. */
const HOMES = ['..', '.', '../libexec/jdtls', '../libexec'];
const CONFIGURATIONS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'config_mac', win32: 'config_win' };

/** It has the server's id, since conda-forge installs a JDK with the server. */
const RUNTIME: Tool = {
  ...JDTLS,
  name: `To run ${JDTLS.name}, Java`,
  program: 'java',
  homeVariables: ['JAVA_HOME', 'JDK_HOME'],
  version: { args: ['-version'], pattern: /version "(\d+(?:\.\d+)*)/, minimum: '21' },
  group: `${JDTLS.id} --force`,
  setting: JDTLS_JAVA,
};

/** Nothing when it is neither installed nor set. Its own launcher is left out, which needs Python and picks any Java. */
export async function findInstallation(ctx: Context): Promise<Installation | undefined> {
  const found = await (ctx.settings.get(JDTLS.setting) ? findTool : findOptionalTool)(ctx, JDTLS);
  if (!found) return undefined;
  const bin = dirname(realPath(found.path));
  const launcher = HOMES.flatMap((home) => launchersIn(join(bin, home, 'plugins')))[0];
  if (!launcher) {
    const message = `${found.path} has no plugins folder near it. Set ${JDTLS.setting.key} to the folder of ${JDTLS.name}.`;
    throw new ShineError('tool-missing', message, undefined, JDTLS.setting.key);
  }
  const own = found.env.CONDA_PREFIX && !ctx.settings.get(JDTLS_JAVA) ? executableIn(bin, 'java') : undefined;
  return {
    java: own ?? (await findTool(ctx, RUNTIME)).path,
    launcher,
    configuration: join(launcher, '../..', CONFIGURATIONS[process.platform] ?? 'config_linux'),
    newestJava: readNewestJava(dirname(launcher)),
  };
}

/** Eclipse has two releases for each of Java's: its compiler 3.44 and 3.45 go with Java 25. */
function readNewestJava(plugins: string): number {
  const minors = listFolder(plugins).flatMap(({ name }) => /^org\.eclipse\.jdt\.core_3\.(\d+)/.exec(name)?.[1] ?? []);
  return Math.floor(Math.max(36, ...minors.map(Number)) / 2) + 3;
}

function launchersIn(folder: string): string[] {
  return listFolder(folder)
    .filter(({ name }) => /^org\.eclipse\.equinox\.launcher(_.*)?\.jar$/.test(name))
    .map(({ name }) => join(folder, name));
}
