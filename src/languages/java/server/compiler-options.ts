// Turns javac's options into settings of Eclipse's compiler, and tells which it has none for.

import { join } from 'node:path';
import { isFile } from '../../../base/fs/paths.ts';
import { majorOf, readJdkRelease } from '../../jvm/jdk-release.ts';
import { optionValues } from '../../jvm/model/processors.ts';
import type { Call } from '../../jvm/model/side-build.ts';
import { listSources } from '../../jvm/replay/file-sets.ts';

const UNKNOWN_OPTION = /^(--(system|upgrade-module-path|module-source-path)\b|-Xplugin:Manifold)/;

export const eclipseVersion = (major: number): string => (major > 8 ? String(major) : '1.8');

const has = (call: Call, option: string): boolean => call.options.some((word) => word.startsWith(option));

function levelOf(call: Call): number | undefined {
  const named = optionValues(call, /^--?(release|source)$/).at(-1);
  return majorOf(named ?? '') || readJdkRelease(call.jdk)?.major;
}

/** Tests that are patched into the program's module are served as if nothing were a module. */
export function isModular(call: Call): boolean {
  const descriptors = call.sources.map(({ folder }) => join(folder, 'module-info.java')).filter(isFile);
  if (descriptors.length === 0 || (call.part.set.test && has(call, '--patch-module'))) return false;
  return listSources(call).some((file) => descriptors.includes(file));
}

/** Whether the server would find errors in code that this call compiles. */
export function isBeyond(call: Call, newestJava: number): boolean {
  const level = levelOf(call) ?? newestJava;
  return (
    level > newestJava ||
    (has(call, '--enable-preview') && level !== newestJava) ||
    call.options.some((word) => UNKNOWN_OPTION.test(word)) ||
    (isModular(call) ? has(call, '--add-reads') : !call.part.set.test && has(call, '--patch-module'))
  );
}

export function compilerPreferences(call: Call, newestJava: number): Record<string, string> {
  const preview = has(call, '--enable-preview');
  // Most preview features of an older Java are part of the newest, so completion still understands the code.
  const level = preview ? newestJava : Math.min(levelOf(call) ?? 0, newestJava);
  const version = level ? eclipseVersion(level) : undefined;
  // With -source, javac offers the whole library of its own JDK.
  const hasOlderLibrary = has(call, '--release') && level < (readJdkRelease(call.jdk)?.major ?? 0);
  const options = {
    ...(version && {
      'compiler.source': version,
      'compiler.compliance': version,
      'compiler.codegen.targetPlatform': version,
    }),
    'compiler.release': hasOlderLibrary ? 'enabled' : 'disabled',
    'compiler.problem.enablePreviewFeatures': preview ? 'enabled' : 'disabled',
    'compiler.problem.reportPreviewFeatures': 'ignore',
    'compiler.problem.forbiddenReference': 'warning',
    'builder.resourceCopyExclusionFilter': '*',
    'builder.invalidClasspath': 'ignore',
    circularClasspath: 'warning',
  };
  return Object.fromEntries(Object.entries(options).map(([key, value]) => [`org.eclipse.jdt.core.${key}`, value]));
}
