import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { asShineError, ShineError } from '../../base/errors.ts';
import { isFile } from '../../base/fs/paths.ts';
import { userPath } from '../../base/locations.ts';
import { log } from '../../base/log.ts';
import { shortHash } from '../../base/text/hash.ts';
import type { Context } from '../../core/app/context.ts';
import { installFolder } from '../../core/app/find-tool.ts';
import type { ExternalServer, HostedServer, Workspace } from './language-api.ts';
import { userServer, withUserSettings } from './user-servers.ts';

export type ChosenServer =
  { name: string; external: ExternalServer; hosted?: never } | { name: string; hosted: HostedServer; external?: never };

export interface ServerChoice {
  chosen?: ChosenServer;
  /** Why the preferred servers are not available. */
  problems: ShineError[];
  /** What the preferred servers would add. */
  advice: string[];
}

/** Takes the user's own server, else the first of the language's that is available. */
export async function chooseServer(workspace: Workspace): Promise<ServerChoice> {
  const { ctx, language } = workspace;
  const declared = userServer(ctx, language);
  const result: ServerChoice = { problems: [], advice: [] };
  // `tools install` may bring a better server, or replace the files of this one.
  workspace.restartOn(...(language.tools ?? []).map((tool) => join(installFolder(tool), 'bin')));
  for (const { name, advice, start } of declared ? [declared] : (language.server ?? [])) {
    ctx.signal.throwIfAborted();
    try {
      const server = await start(workspace);
      if (server && 'handlers' in server) return { ...result, chosen: { name, hosted: server } };
      if (server) {
        const external = { ...server, settings: withUserSettings(ctx, language, server.settings) };
        return { ...result, chosen: { name, external } };
      }
      if (advice) result.advice.push(advice);
    } catch (error) {
      if (!(error instanceof ShineError && error.code.startsWith('tool-'))) throw error;
      workspace.log(error.message);
      result.problems.push(error);
    }
  }
  return result;
}

/** An error's message for the editor, with the command that opens the setting that would fix it. */
export function describeError({ ui }: Context, error: unknown): string {
  const { message, setting } = asShineError(error);
  return setting && ui.editor ? `${message} (${ui.commandPrefix} settings ${setting})` : message;
}

/** Shows advice only once ever, not at every start. */
export function adviseOnce({ ui }: Context, advice: string): void {
  const marker = userPath('state', 'advised', shortHash(advice));
  if (isFile(marker)) return;
  ui.editor?.send('notify.aside', advice);
  try {
    mkdirSync(dirname(marker), { recursive: true });
    writeFileSync(marker, '');
  } catch (error) {
    log(error);
  }
}
