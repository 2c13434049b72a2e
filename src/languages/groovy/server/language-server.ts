// The Groovy language server, of which its makers publish only the source.

import { isFile } from '../../../base/fs/paths.ts';
import { onPath } from '../../../core/app/find-tool.ts';
import { pathSetting } from '../../../features/lsp/find-server.ts';
import type { ExternalServer, Workspace } from '../../../features/lsp/language-api.ts';
import { allLibraries, loadModules } from '../../../features/project/model.ts';
import { findJdk } from '../../jvm/jdk.ts';
import { LANGUAGE_SERVER } from './settings.ts';

export async function languageServer(workspace: Workspace): Promise<ExternalServer | undefined> {
  const { ctx, project } = workspace;
  const path = pathSetting(ctx, LANGUAGE_SERVER, 'is no file', isFile) ?? onPath('groovy-language-server');
  if (!path || !project) return undefined;
  workspace.step('checking the JDK');
  const jdk = await findJdk(ctx, project);
  const modules = await loadModules(project, workspace);
  return {
    argv: /\.jar$/i.test(path) ? [jdk.java, '-jar', path] : [path],
    env: jdk.env,
    settings: { groovy: { classpath: [...new Set(modules.flatMap(allLibraries))] } },
  };
}
