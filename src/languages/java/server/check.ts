import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ShineError, Status } from '../../../base/errors.ts';
import { isWithin, realPath } from '../../../base/fs/paths.ts';
import { type Documents, uriOf } from '../../../features/lsp/documents.ts';
import type { ExternalServer, Findings, Workspace } from '../../../features/lsp/language-api.ts';
import { isError, toFindings } from '../../../features/lsp/positions.ts';
import { writeProbeProject } from './eclipse-projects.ts';
import type { Verdict } from './verdict.ts';

const POLL_MS = 300;
/** The answers to `java/buildWorkspace`. Any other means that the build failed or was cancelled. */
const BuildStatus = { clean: 1, withErrors: 2 };

/**
 * The server publishes a build's findings before it answers, but only from some time after it says that it is ready.
 * So a project of one empty class is built until its findings arrive, and only then the user's.
 */
export function prepareCheck(
  { ctx, project, root, tempFolder, documents }: Workspace,
  parent: string,
  verdict?: Promise<Verdict>,
): ExternalServer['checkAll'] {
  const source = join(tempFolder(), 'probe');
  mkdirSync(source);
  writeFileSync(join(source, 'Probe.java'), 'class Probe {}\n');
  const identifiers = [{ uri: uriOf(writeProbeProject(parent, source)) }];
  // It is awaited only after the server's start.
  verdict?.catch(() => {});
  return async (request, published) => {
    while (published.size === 0) {
      await request('java/buildProjects', { identifiers, isFullBuild: true });
      await sleep(POLL_MS, undefined, { signal: ctx.signal });
    }
    const status = await request('java/buildWorkspace', true);
    // A build with errors that the server has not published is no pass.
    const hasErrors = [...published.values()].flat().some(isError);
    if (status !== BuildStatus.clean && !(status === BuildStatus.withErrors && hasErrors)) {
      const message = `Eclipse JDT LS could not build ${root}. See: ${ctx.ui.commandPrefix} server log`;
      throw new ShineError('server-failed', message, Status.failed);
    }
    // A problem of a whole module, such as a damaged jar, is reported on its Eclipse project.
    const general = [...published.keys()].filter((path) => isWithin(parent, path));
    const found = general.flatMap((path) => published.get(path) ?? []);
    for (const path of general) published.delete(path);
    const findings = new Map(published).set(project?.file ?? root, found);
    return verdict ? correct(findings, await verdict, documents) : findings;
  };
}

/** Drops the errors in code that compiles, and adds the compiler's for each file in which the server found none. */
function correct(findings: Findings, { ok, diagnostics, accepted }: Verdict, documents: Documents): Findings {
  const failed = new Set<string>();
  for (const [file, found] of findings) {
    if (ok || accepted.has(realPath(file)))
      findings.set(
        file,
        found.filter((each) => !isError(each)),
      );
    else if (found.some(isError)) failed.add(realPath(file));
  }
  // With -Werror, the warnings are the cause.
  const isStrict = diagnostics.some(({ message }) => message.includes('-Werror'));
  const missed = diagnostics.filter(
    ({ file, severity }) => (isStrict || severity === 'error') && !failed.has(realPath(file)),
  );
  for (const [file, found] of toFindings(documents, missed, 'javac'))
    findings.set(file, [...found, ...(findings.get(file) ?? [])]);
  return findings;
}
