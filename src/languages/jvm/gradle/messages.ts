// Reads what Gradle prints on its plain console.

import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isWithin } from '../../../base/fs/paths.ts';
import { installPath } from '../../../base/locations.ts';
import type { Diagnostic } from '../../../core/editor/diagnostic.ts';
import { atProjectFile } from '../../../features/build/result.ts';
import { type Place, parseGroovyc, parseJavac, positionOf, takeWhile } from '../messages.ts';

const WHERE =
  /^(?:Build file|Settings file|Script|Initialization script|Precompiled script plugin) '(.+)' line: (\d+)$/;
const SCRIPT = /^\s*(?:build file|settings file|(?:initialization )?script) '(.+)'(?=: \d+: )/;
const CATALOG = /Reason: In file '(.+)' at line (\d+), column (\d+): (.*)$/;
/** Older Kotlin compilers print a path, and the oldest put the position in brackets. */
const KOTLIN = /^([ew]): (\S.*?\.kts?):(?: \()?(\d+)(?::|, )(\d+)\)?:? (.*)$/;
const MAX_REASON_LINES = 12;

/** The messages of the compilers, those of Gradle's own scripts included. */
export function parseGradle(lines: readonly string[], place: Place): Diagnostic[] {
  const asGroovyc = lines.map((text) => text.replace(SCRIPT, '$1'));
  const kotlin = lines.flatMap((text) => kotlinMessage(text, place) ?? []);
  return [...parseJavac(lines, place), ...parseGroovyc(asGroovyc, place), ...kotlin];
}

/** Why Gradle gave up, for when no compiler or test has said so. A parallel build may have several reasons. */
export function gradleFailure(lines: readonly string[], place: Place): Diagnostic[] {
  return lines.flatMap((heading, start) => {
    if (heading !== '* What went wrong:') return [];
    const reason = takeWhile(lines.slice(start + 1, start + 1 + MAX_REASON_LINES), (line) => !line.startsWith('* '));
    const [, catalog, row, column, problem = ''] = reason.map((text) => CATALOG.exec(text)).find(Boolean) ?? [];
    if (catalog) return { ...atProjectFile(place, problem), file: catalog, ...positionOf(row, column) };
    const message = reason.flatMap((line) => line.replace(/^[\s>]+/, '') || []).join('\n');
    const [, file, line] = WHERE.exec(lines[start - 2] ?? '') ?? [];
    const isUsers = file && !isWithin(installPath('src'), file);
    return { ...atProjectFile(place, message), ...(isUsers && { file, ...positionOf(line) }) };
  });
}

function kotlinMessage(text: string, { root }: Place): Diagnostic | undefined {
  const [, level, path, line, column, message = ''] = KOTLIN.exec(text) ?? [];
  if (!path) return undefined;
  const severity = level === 'e' ? 'error' : 'warning';
  try {
    const file = path.startsWith('file:') ? fileURLToPath(path) : resolve(root, path);
    return { file, ...positionOf(line, column), severity, message };
  } catch {
    // It only looked like an address.
    return undefined;
  }
}
