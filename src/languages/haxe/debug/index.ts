import { resolve } from 'node:path';
import { cannotDebug } from '../../../features/debug/errors.ts';
import type { Debugger } from '../../../features/debug/language-api.ts';
import { acceptOne } from '../../../features/debug/listen.ts';
import { sourceFolders } from '../../../features/project/locate.ts';
import { haxeArguments, readIdeFile } from '../arguments.ts';
import { buildsOf, commonArguments, mainOf, targetOf } from '../flags.ts';
import { launchOutput } from '../launch.ts';
import { usesLime } from '../lime.ts';
import { evalChannel } from './connection.ts';
import { EvalDebuggee } from './debuggee.ts';

/** Keeps every variable, call and turn of a loop as it was written. */
const UNOPTIMISED = ['--no-inline', '--no-opt', '-D', 'loop-unroll-max-cost=0'];

/** JavaScript is debugged on Node. The only other debugger that Haxe brings is its interpreter's, so the rest runs there. */
export const debugHaxe: Debugger = async ({ ctx, project }, request) => {
  const ide = readIdeFile(project);
  if (usesLime(ide)) throw cannotDebug(project.file, 'with Lime', 'Run it, and use the debugger of its target.');
  const args = buildsOf(haxeArguments(project, request, ide))[0] ?? [];
  const target = targetOf(args);
  const sources = sourceFolders(project);
  if (target.name === 'swf') throw cannotDebug(project.file, 'a Flash movie', "Open it in your SDK's fdb.");
  if (target.name === 'js') {
    const launch = await launchOutput(ctx, project, args, request);
    if ('open' in launch)
      throw cannotDebug(project.file, 'a web page', "Run it, and use the browser's tools: it has source maps.");
    const script = resolve(project.root, target.output);
    const { nodePlan } = await import('../../../features/debug/node/plan.ts');
    return nodePlan({ script, args: request.args, maps: [`${script}.map`], sources: [project.root, ...sources] });
  }

  const main = mainOf(args);
  const interpreted = [...commonArguments(args), ...UNOPTIMISED, ...(main ? ['-main', main] : []), '--interp'];
  const launch = await launchOutput(ctx, project, interpreted, request);
  if ('open' in launch) throw cannotDebug(project.file, 'a document', 'Run it instead.');
  return async (host) => {
    const run = (address: string): void =>
      host.run({ ...launch, argv: launch.argv.toSpliced(1, 0, '-D', `eval-debugger=${address}`) });
    const socket = await acceptOne(run, { signal: host.signal, tcp: true });
    const debuggee = new EvalDebuggee(evalChannel(socket, host.fail), host, [project.root, ...sources]);
    // Haxe begins with this on, but a client that wants it says so.
    await debuggee.stopOnUncaught(false);
    return debuggee;
  };
};
