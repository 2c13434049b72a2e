// Whether a project has errors is for the compiler that builds it to say: javac, or in doubt the build tool.
import { isWithin, realPath } from '../../../base/fs/paths.ts';
import { type Diagnostic, hasErrors } from '../../../core/editor/diagnostic.ts';
import { atProjectFile } from '../../../features/build/result.ts';
import type { Workspace } from '../../../features/lsp/language-api.ts';
import type { Project } from '../../../features/project/language-api.ts';
import { sourceFolders } from '../../../features/project/locate.ts';
import { type BuildSystem, detectBuildSystem } from '../../jvm/build-system.ts';
import { buildWithTool, mayLackSources } from '../../jvm/model/ask-tool.ts';
import { canCompile, hasSources, type SideBuild } from '../../jvm/model/side-build.ts';
import type { FileSet } from '../../jvm/recording/types.ts';
import { listSources } from '../../jvm/replay/file-sets.ts';
import { type Part, withDependencies } from '../../jvm/replay/layout.ts';

export interface Verdict {
  ok: boolean;
  diagnostics: Diagnostic[];
  /** The real paths of the sources that are known to compile. */
  accepted: Set<string>;
}

/** A plain project on JDK 8 has neither the resident compiler nor a build tool. */
export const canJudge = (project: Project, { calls }: SideBuild): boolean =>
  detectBuildSystem(project) !== 'javac' || calls.every(({ part }) => canCompile(part));

export async function judge(project: Project, workspace: Workspace, side: SideBuild): Promise<Verdict> {
  const system = detectBuildSystem(project);
  const calls = side.calls.filter((call) => hasSources(call, '.java'));
  const outcomes = await side.compile(calls);
  const passed = calls.filter(({ part }) => outcomes.get(part)?.ok);
  const accepted = new Set(passed.flatMap(listSources).map((file) => realPath(file)));
  const failed = withDependencies(calls.map(({ part }) => part)).filter(
    (part) => outcomes.get(part)?.ok === false || !canCompile(part),
  );
  const found = [...outcomes.values()].flatMap(({ diagnostics }) => diagnostics);
  const { ok, diagnostics } =
    system !== 'javac' && failed.some((part) => isDoubtful(part, system))
      ? await buildWithTool(project, workspace)
      : { ok: failed.length === 0, diagnostics: found };
  if (!ok && !hasErrors(diagnostics)) {
    const message = `The project does not compile. See: ${workspace.ctx.ui.commandPrefix} server log`;
    diagnostics.push(atProjectFile(project, message));
  }
  // Groovy's own server checks these.
  const isGroovy = ({ file }: Diagnostic): boolean =>
    file.endsWith('.groovy') && sourceFolders(project).some((folder) => isWithin(folder, file));
  return { ok, diagnostics: diagnostics.filter((each) => !isGroovy(each)), accepted };
}

/** Whether the tool might compile a source set that javac, as recorded, does not. */
function isDoubtful(part: Part, system: BuildSystem): boolean {
  if (!canCompile(part) || withDependencies([part]).some((each) => each.set.needsTool || mayLackSources(each)))
    return true;
  const { built, compilations } = part.set;
  // Maven lets javac find an excluded source that another one uses, and works out a module path from compiled classes.
  const isFiltered = ({ includes, excludes }: FileSet): boolean => excludes.length > 0 || `${includes}` !== '**/*.java';
  return (
    system === 'maven' &&
    compilations.some(({ sources, modulePath }) => sources.some(isFiltered) || (!built && modulePath.length))
  );
}
