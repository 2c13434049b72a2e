import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { tryStat } from '../../../base/fs/paths.ts';
import type { Project } from '../../../features/project/language-api.ts';
import { loadModules } from '../../../features/project/model.ts';
import type { Compilation } from '../compilation.ts';

const PATH_FLAG = /^(--?[\w.-]*(?:-path|-libraries|load-config|theme|namespace|services)\+?=)(.*)$/s;
const CONFIG_NAME = /^\+configname=/;
const DEFAULTS = {
  node: { config: 'node', targets: ['JSNode'] },
  web: { config: 'royale', targets: ['JSRoyale'] },
  swf: { config: 'flex', targets: undefined },
};

/** The server reads only asconfig.json, so an .as3proj is written as one, with absolute paths. Gives the folder. */
export async function writeConfig(
  folder: string,
  project: Project,
  { flags, target, library, entry }: Compilation,
): Promise<string> {
  const { root } = project;
  const absolute = (value: string): string => (value && tryStat(resolve(root, value)) ? resolve(root, value) : value);
  const additionalOptions = flags
    .filter((flag) => !CONFIG_NAME.test(flag))
    .map((flag) => flag.replace(PATH_FLAG, (_flag, name, values) => name + values.split(',').map(absolute).join(',')));
  const namesTargets = flags.some((flag) => /^--?(compiler\.)?targets=/.test(flag));
  const sources = (await loadModules(project)).flatMap((module) => module.sources).filter(tryStat);
  const config = {
    type: library ? 'lib' : 'app',
    config: flags.findLast((flag) => CONFIG_NAME.test(flag))?.replace(CONFIG_NAME, '') ?? DEFAULTS[target].config,
    compilerOptions: {
      'source-path': sources,
      targets: namesTargets ? undefined : DEFAULTS[target].targets,
      ...(library && { 'include-sources': sources, output: join(folder, 'library.swc') }),
    },
    additionalOptions,
    files: entry && !library ? [resolve(root, entry)] : undefined,
  };
  writeFileSync(join(folder, 'asconfig.json'), JSON.stringify(config, null, 2));
  return folder;
}
