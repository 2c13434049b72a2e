import { join } from 'node:path';
import { ancestors, isFile, isWithin } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { executableIn, findTool } from '../../core/app/find-tool.ts';
import type { Tool } from '../../core/app/tool.ts';
import type { Project } from '../../features/project/language-api.ts';
import { findJdk } from './jdk.ts';

export interface Launcher {
  argv: string[];
  env: Record<string, string>;
}

/**
 * How to start a build tool on the project's JDK. A wrapper, such as `gradlew`, in the project or in a folder up to
 * `top` comes before the installed tool.
 */
export async function findLauncher(ctx: Context, project: Project, tool: Tool, top = project.root): Promise<Launcher> {
  const { env } = await findJdk(ctx, project);
  const name = `${tool.program}w`;
  for (const folder of ancestors(project.root).filter((path) => isWithin(top, path))) {
    const wrapper = executableIn(folder, name);
    if (wrapper) return { argv: [wrapper], env };
    // An archive, or a commit made on Windows, loses the permission to execute.
    if (isFile(join(folder, name))) return { argv: ['sh', join(folder, name)], env };
  }
  const found = await findTool(ctx, tool);
  return { argv: [found.path], env: { ...found.env, ...env } };
}
