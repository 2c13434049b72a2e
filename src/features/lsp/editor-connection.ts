import type { Socket } from 'node:net';
import type * as lsp from 'vscode-languageserver-protocol';
import { warnOnce } from '../../core/editor/ui.ts';
import { Wire } from './channel.ts';
import { adviseOnce, bootstrap, withOffer } from './choose-server.ts';
import { ExternalSession } from './external-session.ts';
import { HostedSession } from './hosted-session.ts';
import type { Run } from './server-instance.ts';
import { reread } from './server-scope.ts';

/** The server's start and end are the host's business. */
const LIFECYCLE = ['initialized', 'shutdown', 'exit'];

export interface ServeListener {
  /** There is a process, which may still be loading. */
  launched(pid: number | undefined): void;
  ready(): void;
}

/** Serves one connection of the editor until the run ends, then stops the server. False means that none could be had. */
export async function serve(run: Run, socket: Socket, listener: ServeListener): Promise<boolean> {
  const editor = new Wire(socket, socket, { junk: (text) => run.log.write(text), tooLarge: () => run.end() });
  const greeting = greet(editor, run);
  let session: ExternalSession | HostedSession | undefined;
  try {
    const target = await reread(run.ctx, run.target);
    if (!target || (target.language.project && !target.project)) return false;
    run.target = target;
    const { chosen, problems, advice } = await bootstrap(run.workspace());
    const tell = (): void => {
      run.endProgress();
      for (const problem of problems) warnOnce(run.ctx.ui, withOffer(run.ctx, problem));
      if (problems.length === 0 && advice[0]) adviseOnce(run.ctx, advice[0]);
    };
    if (!chosen) {
      tell();
      return false;
    }
    const ready = (): void => {
      if (run.signal.aborted) return;
      tell();
      listener.ready();
    };
    run.name = chosen.name;
    run.step(`starting ${chosen.name}`);
    if (chosen.hosted) {
      session = new HostedSession(run, chosen.hosted, editor.connection);
      listener.launched(session.pid);
      const { answer } = await run.within(greeting, 'hear from Neovim');
      answer(session.start());
      ready();
    } else {
      session = new ExternalSession(run, chosen.external);
      const server = await session.start(editor);
      listener.launched(session.pid);
      const { params, answer } = await run.within(greeting, 'hear from Neovim');
      editor.relayTo(server, LIFECYCLE);
      const result = await session.initialize(server, params);
      const experimental = { ...result.capabilities.experimental, shineVirtualFiles: chosen.external.virtualFiles };
      answer({ ...result, capabilities: { ...result.capabilities, experimental } });
      void session.ready.then(ready);
    }
    await run.ended;
    return true;
  } catch (error) {
    if (run.signal.aborted) return true;
    throw error;
  } finally {
    run.end();
    socket.end().resume();
    await session?.stop();
    editor.connection.dispose();
    socket.destroy();
    await run.cleanUp();
  }
}

interface Greeting {
  params: lsp.InitializeParams;
  answer(result: lsp.InitializeResult): void;
}

/** Listens to the editor, and gives its `initialize` request. Its `shutdown` is answered at once, so it never waits. */
function greet(editor: Wire, run: Run): Promise<Greeting> {
  const { connection } = editor;
  return new Promise((resolve) => {
    connection.onRequest(
      'initialize',
      (params: lsp.InitializeParams) => new Promise((answer) => resolve({ params, answer })),
    );
    connection.onRequest('shutdown', () => null);
    connection.onNotification('exit', () => run.end());
    editor.listen();
  });
}
