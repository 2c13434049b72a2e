import { stripVTControlCharacters } from 'node:util';
import { isFile, isFolder } from '../../base/fs/paths.ts';
import { cannotStart, SIGNALLED } from '../../base/process/process.ts';
import { endTree } from '../../base/process/process-tree.ts';
import { guard, prepareGuard } from '../../base/process/watchdog.ts';
import { onPath } from '../../core/app/find-tool.ts';
import type { Editor } from '../../core/editor/lua-api.ts';
import type { TerminalRequest, TerminalResult } from '../../core/editor/ui.ts';

/** Runs a program in a terminal buffer. Neovim starts it; the host ends its whole tree, which Neovim would not. */
export async function runInTerminal(editor: Editor, request: TerminalRequest): Promise<TerminalResult> {
  const { signal, ...rest } = request;
  const { argv, cwd, title } = rest;
  signal?.throwIfAborted();
  const [program = ''] = argv;
  if ((cwd && !isFolder(cwd)) || !(isFile(program) || onPath(program))) {
    throw cannotStart(request, Object.assign(new Error(), { code: 'ENOENT' }));
  }
  prepareGuard();
  const { job, pid, buf } = await editor.call('terminal.start', rest);
  const release = guard(-pid);
  let stopping: Promise<void> | undefined;
  const stop = (): void => void (stopping = endTree(pid));
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    const { status, tail } = await editor.wait('terminal.finished', job);
    if (stopping && status > SIGNALLED) editor.send('panel.set_title', buf, `${title}: stopped`);
    return { status, tail: stripVTControlCharacters(tail).replace(/\r+\n/g, '\n') };
  } finally {
    signal?.removeEventListener('abort', stop);
    await stopping;
    release();
  }
}
