import { basename, delimiter, dirname } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { isFolder } from '../../../base/fs/paths.ts';
import { executableIn } from '../../../core/app/find-tool.ts';
import { LOOPBACK } from '../../../features/debug/addresses.ts';
import type { Debugger } from '../../../features/debug/language-api.ts';
import { loadJavaCommand } from '../java-command.ts';
import { findJdk } from '../jdk.ts';
import { codeFolders } from '../sources.ts';
import { Bridge } from './bridge.ts';
import { compiledBridge } from './compile.ts';
import { JvmDebuggee } from './debuggee.ts';
import { Sources } from './sources.ts';

/** A language that runs on the JVM beside Java. */
export interface Dialect {
  /** The source of a class that implements `Dialect.java`. */
  source: string;
  /** A folder with a `jdb.ini` of commands for jdb to begin with. */
  jdbFolder: string;
}

/** Debugs the JVM that a run would start, with the JDK's own debug interface. */
export const jvmDebugger =
  (dialect?: Dialect): Debugger =>
  async ({ ctx, project, builder }, request) => {
    const launch = await builder.launch(ctx, project, request);
    if ('open' in launch) throw new ShineError('no-debugger', `${project.file} builds no program. Run it instead.`);
    const { classPath, mainClass } = await loadJavaCommand(ctx, project, request.main);
    const withAgent = (options: string): string[] =>
      launch.argv.toSpliced(1, 0, `-agentlib:jdwp=transport=dt_socket,suspend=y,${options}`);
    // The project's own JDK may be too old for the bridge, and a newer one debugs an older.
    const jdk = await findJdk(ctx);
    return {
      async attach(host) {
        const extra = dialect ? [dialect.source] : [];
        const dialects = extra.map((source) => basename(source, '.java'));
        const bridge = await Bridge.start(jdk, await compiledBridge(ctx, jdk, extra), dialects, host);
        host.run({ ...launch, argv: withAgent(`server=n,address=${await bridge.address}`) });
        const sources = new Sources(codeFolders(project), classPath.filter(isFolder));
        await bridge.call('sources', [...sources.files].flat());
        return new JvmDebuggee(bridge, sources);
      },
      console: async () => ({
        ...launch,
        argv: [
          executableIn(dirname(jdk.java), 'jdb') ?? 'jdb',
          ...(dialect ? [`-J-Duser.dir=${dialect.jdbFolder}`] : []),
          ...['-sourcepath', codeFolders(project).join(delimiter), '-attach', `${LOOPBACK}:`],
        ],
        debuggee: {
          argv: withAgent(`server=y,address=${LOOPBACK}:0`),
          announce: 'Listening for transport dt_socket at address:',
        },
        hint: `Try: stop at ${mainClass}:LINE, cont, next, locals, print NAME, help`,
      }),
    };
  };
