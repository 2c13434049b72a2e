import { asShineError } from '../../base/errors.ts';
import { toSlashes } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { loadLanguages, toolsOf } from '../../core/app/feature.ts';
import { findTool } from '../../core/app/find-tool.ts';
import type { Tool } from '../../core/app/tool.ts';
import { withProgress } from '../../core/editor/ui.ts';

/** `problem` says why none can be used, and the fix. */
export type ToolState = Pick<Tool, 'id' | 'name' | 'group'> &
  Record<'optional' | 'path' | 'version' | 'source' | 'problem', string | null>;

export async function loadTools(ctx: Context): Promise<Tool[]> {
  return toolsOf({ ...ctx.app, languages: await loadLanguages(ctx) });
}

export const withCompanions = (tools: readonly Tool[]): Tool[] => [
  ...new Set(tools.flatMap((tool) => [tool, ...(tool.companions ?? [])])),
];

export async function readToolState(ctx: Context, tool: Tool): Promise<ToolState> {
  const about = { id: tool.id, name: tool.name, group: tool.group, optional: tool.optional ?? null };
  try {
    const { path, version, source } = await findTool(ctx, tool);
    return { ...about, path: toSlashes(path), version: version || null, source, problem: null };
  } catch (error) {
    return { ...about, path: null, version: null, source: null, problem: asShineError(error).message };
  }
}

export async function readToolStates(ctx: Context): Promise<ToolState[]> {
  const tools = await loadTools(ctx);
  return withProgress(ctx.ui, 'Looking for tools', () => Promise.all(tools.map((tool) => readToolState(ctx, tool))));
}

/** The words that `tools install` takes. */
export async function installNames(ctx: Context): Promise<string[]> {
  const owners = (await loadLanguages(ctx)).filter(({ tools }) => tools?.length).map(({ id }) => id);
  const names = (await loadTools(ctx)).flatMap(({ group, id }) => [group, id]);
  return [...new Set(['all', ...owners, ...names])].sort();
}
