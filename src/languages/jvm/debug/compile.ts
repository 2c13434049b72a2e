import { ShineError } from '../../../base/errors.ts';
import { filesBelow } from '../../../base/fs/folders.ts';
import { installPath } from '../../../base/locations.ts';
import type { Context } from '../../../core/app/context.ts';
import { withProgress } from '../../../core/editor/ui.ts';
import { classesOf } from '../helper/classes.ts';
import type { Jdk } from '../jdk.ts';

/** The folder of the bridge's classes. */
export function compiledBridge(ctx: Context, jdk: Jdk, extra: readonly string[]): Promise<string> {
  return classesOf(ctx, jdk, {
    name: 'jvm-debugger',
    sources: [...filesBelow(installPath('src/languages/jvm/debug/resources')), ...extra],
    showing: (compile) => withProgress(ctx.ui, 'Prepare the debugger', compile),
    failure(output) {
      const cause = output.split('\n').find((line) => line.includes('error')) ?? output.trim();
      return new ShineError('no-debugger', `${jdk.javac} cannot build the debugger: ${cause}. Use a full JDK.`);
    },
  });
}
