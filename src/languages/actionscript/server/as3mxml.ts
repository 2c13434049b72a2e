// The as3mxml language server, which its makers ship inside their extension for VS Code.

import { delimiter, join } from 'node:path';
import { isFile } from '../../../base/fs/paths.ts';
import { findVsCodeExtensions, pathSetting } from '../../../features/lsp/find-server.ts';
import type { ExternalServer, Workspace } from '../../../features/lsp/language-api.ts';
import { findJdk } from '../../jvm/jdk.ts';
import { readCompilation } from '../builder.ts';
import { findSdk } from '../sdk.ts';
import { LANGUAGE_SERVER } from '../tools.ts';
import { writeConfig } from './config.ts';

const EXTENSION = 'bowlerhatllc.vscode-as3mxml';
const SERVER_JAR = 'bin/language-server.jar';

const holdsServer = (folder: string): boolean => isFile(join(folder, SERVER_JAR));

export async function as3mxml(workspace: Workspace): Promise<ExternalServer | undefined> {
  const { ctx, project } = workspace;
  const home =
    pathSetting(ctx, LANGUAGE_SERVER, `has no ${SERVER_JAR}`, holdsServer) ??
    findVsCodeExtensions(EXTENSION).find(holdsServer);
  if (!home || !project) return undefined;
  workspace.step('checking the JDK and the SDK');
  const { java, env } = await findJdk(ctx);
  const compilation = await readCompilation(project, false);
  const sdk = await findSdk(ctx, compilation);
  const classPath = ['bin', 'bundled-compiler'].map((folder) => join(home, folder, '*')).join(delimiter);
  const properties = [`-Droyalelib=${join(sdk, 'frameworks')}`, '-Dfile.encoding=UTF8', '-Djava.awt.headless=true'];
  return {
    argv: [java, ...properties, '-cp', classPath, 'com.as3mxml.vscode.Main'],
    env,
    workspaceFolder: /\.json$/i.test(project.file)
      ? undefined
      : await writeConfig(workspace.tempFolder(), project, compilation),
    virtualFiles: { scheme: 'swc', command: 'as3mxml.getLibraryDefinitionText', filetype: 'actionscript' },
    settings: { as3mxml: { sdk: { framework: sdk } } },
  };
}
