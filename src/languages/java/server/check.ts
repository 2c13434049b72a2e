import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ShineError, Status } from '../../../base/errors.ts';
import { isWithin } from '../../../base/fs/paths.ts';
import { uriOf } from '../../../features/lsp/documents.ts';
import type { ExternalServer, Workspace } from '../../../features/lsp/language-api.ts';
import { isError } from '../../../features/lsp/positions.ts';
import { createModule } from '../../../features/project/model.ts';
import { writeProjects } from './eclipse-projects.ts';

const POLL_MS = 300;
/** The answers to `java/buildWorkspace`. Any other means that the build failed or was cancelled. */
const BuildStatus = { clean: 1, withErrors: 2 };

/**
 * The server publishes a build's findings before it answers, but only from some time after it says that it is ready.
 * So a project of one empty class is built until its findings arrive, and only then the user's.
 */
export function prepareCheck(
  { ctx, project, root, tempFolder }: Workspace,
  parent: string,
): ExternalServer['checkAll'] {
  const source = join(tempFolder(), 'probe');
  mkdirSync(source);
  writeFileSync(join(source, 'Probe.java'), 'class Probe {}\n');
  const module = createModule({ name: 'shine-probe', sources: [source] });
  const identifiers = writeProjects(parent, [module], () => undefined).map((folder) => ({ uri: uriOf(folder) }));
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
    return new Map(published).set(project?.file ?? root, found);
  };
}
