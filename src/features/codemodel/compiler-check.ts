import { setTimeout as sleep } from 'node:timers/promises';
import { ShineError, Status } from '../../base/errors.ts';
import { type Diagnostic, hasErrors } from '../../core/editor/diagnostic.ts';
import { compileInBackground } from '../build/build.ts';
import { onGoodBuild } from '../build/result.ts';
import type { Findings, Workspace } from '../lsp/language-api.ts';
import { toFindings } from '../lsp/positions.ts';
import { readStamp } from './language-index.ts';

/** The build key saves first. A check started by that save would only be interrupted. */
const GIVE_WAY_MS = 300;

/** Gives the findings of the project's own compiler, which runs again only when they may have changed. */
export function compilerCheck(workspace: Workspace): (scope: 'open' | 'project') => Promise<Findings> {
  let last: { stamps: string; found: Diagnostic[] } | undefined;
  // What mended the errors may be no source file, such as a library.
  onGoodBuild(workspace.root, workspace.ctx.signal, () => {
    if (last && hasErrors(last.found)) last = undefined;
  });
  return async (scope) => {
    if (scope === 'open') await sleep(GIVE_WAY_MS, undefined, { signal: workspace.ctx.signal });
    const stamps = workspace
      .sourceFiles()
      .map((file) => `${file} ${readStamp(file)}`)
      .join('\n');
    if (last?.stamps !== stamps) last = { stamps, found: await compile(workspace) };
    return toFindings(workspace.documents, last.found, 'compiler');
  };
}

async function compile(workspace: Workspace): Promise<Diagnostic[]> {
  const { project } = workspace;
  const builder = await project?.language.build?.();
  if (!project || !builder) return [];
  // Nobody asked for this build, so its output goes to the server's log and opens no console.
  const ui = Object.create(workspace.ctx.ui, { output: { value: (text: string) => workspace.log(text) } });
  const { ok, diagnostics, failure } = await compileInBackground({ ctx: { ...workspace.ctx, ui }, project, builder });
  if (ok || hasErrors(diagnostics)) return diagnostics;
  const next = `See why with: ${ui.commandPrefix} build`;
  throw new ShineError('check-failed', `${project.name} could not be checked: ${failure}. ${next}`, Status.failed);
}
