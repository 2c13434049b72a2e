// Reads what Gradle prints on its plain console.

import { fileURLToPath } from 'node:url';
import type { Diagnostic } from '../../../core/editor/diagnostic.ts';
import { atProjectFile } from '../../../features/build/result.ts';
import { type Place, parseGroovyc, parseJavac, positionOf, takeWhile } from '../messages.ts';

const WHERE = /^(?:Build file|Settings file|Script) '(.+)' line: (\d+)$/;
const SCRIPT_SYNTAX = /^\s*(?:build file|settings file|script) '(.+)': (\d+): (.*?) @ line \d+, column (\d+)\.$/;
const KOTLIN = /^([ew]): (file:\/\/\/\S+?):(\d+):(\d+):? (.*)$/;
const MAX_REASON_LINES = 12;

/** The messages of the compilers, those of Gradle's own scripts included. */
export function parseGradle(lines: readonly string[], place: Place): Diagnostic[] {
  const inScripts = lines.flatMap((text) => scriptSyntax(text) ?? kotlinMessage(text) ?? []);
  return [...parseJavac(lines, place), ...parseGroovyc(lines, place), ...inScripts];
}

/** Why Gradle gave up, for when no compiler or test has said so. */
export function gradleFailure(lines: readonly string[], place: Place): Diagnostic[] {
  const start = lines.indexOf('* What went wrong:');
  if (start < 0) return [];
  const reason = takeWhile(lines.slice(start + 1, start + 1 + MAX_REASON_LINES), (line) => !/^(\* |$)/.test(line));
  const message = reason.map((line) => line.replace(/^[\s>]+/, '')).join('\n');
  const [, file, line] = lines.map((text) => WHERE.exec(text)).find(Boolean) ?? [];
  return [{ ...atProjectFile(place, message), ...(file && { file, ...positionOf(line) }) }];
}

function scriptSyntax(text: string): Diagnostic | undefined {
  const [, file, line, message = '', column] = SCRIPT_SYNTAX.exec(text.slice(0, 4000)) ?? [];
  return file ? { file, ...positionOf(line, column), severity: 'error', message } : undefined;
}

function kotlinMessage(text: string): Diagnostic | undefined {
  const [, level, url, line, column, message = ''] = KOTLIN.exec(text) ?? [];
  if (!url) return undefined;
  const severity = level === 'e' ? 'error' : 'warning';
  try {
    return { file: fileURLToPath(url), ...positionOf(line, column), severity, message };
  } catch {
    // It only looked like an address.
    return undefined;
  }
}
