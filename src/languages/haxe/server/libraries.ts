import { homedir } from 'node:os';
import { join } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { withLock } from '../../../base/process/lock.ts';
import { capture, type Program } from '../../../base/process/process.ts';
import { joinWords } from '../../../base/text/words.ts';
import type { Workspace } from '../../../features/lsp/language-api.ts';
import { INSTALL_LIBRARIES } from '../tools.ts';

const INSTALL_TIMEOUT_MS = 600_000;

/** Installs those of the libraries, as `-lib` names them, that haxelib does not have. */
export async function installLibraries(workspace: Workspace, haxelib: Program, libraries: string[]): Promise<void> {
  const { ctx } = workspace;
  if (libraries.length === 0 || !ctx.settings.get(INSTALL_LIBRARIES)) return;
  const run = async (...words: string[]): Promise<{ ok: boolean; said: string }> => {
    const program = { ...haxelib, argv: [...haxelib.argv, ...words], signal: ctx.signal };
    const { status, stdout, stderr } = await capture(program, { timeoutMs: INSTALL_TIMEOUT_MS });
    return { ok: status === 0, said: `${stdout}${stderr}`.trim() };
  };
  const install = async (library: string): Promise<void> => {
    const words = installWords(library);
    if ((await run('path', library)).ok) return;
    workspace.step(`installing ${library}`);
    const { said } = await run(...words, '--always');
    workspace.log(said);
    if ((await run('path', library)).ok) return;
    const cause = said
      .split('\n')
      .at(-1)
      ?.replace(/^(Error: )?(Failed with error: )?|\.$/g, '');
    const next = `Run "${joinWords(['haxelib', ...words])}", then "${ctx.ui.commandPrefix} server restart".`;
    throw new ShineError('tool-missing', `The library ${library} could not be installed: ${cause}. ${next}`);
  };
  workspace.step('checking libraries');
  if (libraries.every(isWellFormed) && (await run('path', ...libraries)).ok) return;
  const work = async (): Promise<void> => {
    // A haxelib that has never been used has no folder for libraries. This is the one that it proposes.
    if (!(await run('config')).ok) workspace.log((await run('setup', join(homedir(), 'haxelib'))).said);
    for (const library of libraries) await install(library);
  };
  await withLock('haxelib', work, { signal: ctx.signal });
}

/** No part of it can be taken for an option, or for an archive to unpack. */
const isWellFormed = (library: string): boolean =>
  /^\w[\w.-]*(?<!\.zip|\.hxml|\.json|^all)(:(git|hg):[^-#][^#]*(#[^-].*)?|:\w[\w.+-]*)?$/.test(library);

function installWords(library: string): string[] {
  if (!isWellFormed(library)) {
    const forms = 'NAME, NAME:VERSION or NAME:git:URL';
    throw new ShineError('bad-project', `The project names the library "${library}". Write it as ${forms}.`);
  }
  const [, name = '', system, url = '', revision] = /^([^:]+):(git|hg):([^#]+)(?:#(.+))?$/.exec(library) ?? [];
  return system ? [system, name, url, ...(revision ? [revision] : [])] : ['install', ...library.split(':')];
}
