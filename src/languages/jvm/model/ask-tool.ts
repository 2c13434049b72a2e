// Lets Maven or Gradle compile, where a server or `check` needs what only the tool can make.
import { join } from 'node:path';
import { isFolder, isWithin } from '../../../base/fs/paths.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Diagnostic } from '../../../core/editor/diagnostic.ts';
import { withBackgroundBuildLock } from '../../../features/build/build-lock.ts';
import { readToolOptions } from '../../../features/build/run-config.ts';
import type { ModelLoader, Project } from '../../../features/project/language-api.ts';
import { isGenerated, type PlacedSet, sourceFoldersOf } from '../recording/modules.ts';
import { findTop } from '../top.ts';

/** Whether the tool has not built a source set, and one of its folders may be a generator's. */
export function mayLackSources({ module, set }: PlacedSet): boolean {
  const isUsual = (folder: string): boolean => isWithin(join(module.folder, 'src', set.name), folder);
  const mayBeMade = (folder: string): boolean => isGenerated(module, folder) || !(isUsual(folder) || isFolder(folder));
  return !set.built && sourceFoldersOf(set).some(mayBeMade);
}

/** Compiles the whole build, with its tests. */
export async function buildWithTool(
  project: Project,
  loader: ModelLoader,
): Promise<{ ok: boolean; diagnostics: Diagnostic[] }> {
  const { toolStep } = await import('../tool-build.ts');
  const whole = { ...project, ...findTop(project) };
  const request = { release: false, warm: false, compileOnly: true, toolOptions: readToolOptions(whole.root) };
  const step = await toolStep(loader.ctx, whole, request, false, 'test-classes');
  loader.step('compiling with the build tool');
  return withBackgroundBuildLock(loader.ctx, whole.root, async (ctx: Context) => {
    const printed = { stderr: '', stdout: '' };
    const status = await step.run(ctx, (text, stream) => (printed[stream] += text));
    const text = `${printed.stderr}\n${printed.stdout}`;
    loader.log(text.trim());
    return { ok: status === 0, diagnostics: step.parse?.(text.split(/\r?\n/), status) ?? [] };
  });
}
