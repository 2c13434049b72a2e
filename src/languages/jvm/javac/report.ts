// Turns what the resident compiler said into the console's text and the build's diagnostics.
import { plural } from '../../../base/text/format-text.ts';
import type { Diagnostic } from '../../../core/editor/diagnostic.ts';
import { atProjectFile } from '../../../features/build/result.ts';
import type { Message } from './resident.ts';

export function formatMessages(printed: string, messages: readonly Message[]): string {
  const counts = (['error', 'warning'] as const).flatMap((kind) => {
    const count = messages.filter(({ severity }) => severity === kind).length;
    return count ? plural(count, kind) : [];
  });
  return printed + [...messages.map(({ text }) => text), ...counts].map((line) => `${line}\n`).join('');
}

/** Warnings about the options, such as an old --release, come with every build and have no line to fix. */
export function toDiagnostics(project: { file: string }, messages: readonly Message[]): Diagnostic[] {
  return messages.flatMap(({ severity, text, message, place }) => {
    const [, category = ''] = /^.*?warning: (\[[\w-]+\] )/.exec(text) ?? [];
    const [first, ...details] = message.trim().split(/\r?\n/);
    const lines = [category + first, ...details.map((line) => line.trim().replace(/:\s+/, ': '))];
    if (place) return { ...place, severity, message: lines.join('\n') };
    return severity === 'error' ? atProjectFile(project, lines.join('\n')) : [];
  });
}
