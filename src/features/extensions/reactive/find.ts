import { splitLines } from '../../../base/fs/text-file.ts';
import { matchesWildcard } from '../../../base/text/wildcard.ts';
import type { Context } from '../../../core/app/context.ts';
import { loadLanguages } from '../../../core/app/feature.ts';
import { warnOnce } from '../../../core/editor/ui.ts';
import { allExtensions, type LayerExtension, languageExtensions, onlyTrusted, strongest } from '../files.ts';
import { isNested } from '../nesting.ts';
import { probeEach } from '../probe-cache.ts';
import { quoteEvent } from '../quoting.ts';

export interface ReactiveScript extends LayerExtension {
  patterns: string[];
  /** It runs once and reads its events, in place of starting for each. */
  service: boolean;
  problem?: string;
}

const AS_SERVICE = 'run-as-service';

/** The reactive scripts that apply, one of each name: local ones, then enabled languages', then global ones. */
export async function reactiveScripts(ctx: Context, retry = false): Promise<ReactiveScript[]> {
  const plain = allExtensions(ctx, 'rscripts');
  const ofLanguages = languageExtensions(ctx, 'rscripts');
  const enabled = ofLanguages.length ? (await loadLanguages(ctx)).map(({ id }) => id.toLowerCase()) : [];
  const strongestFirst = onlyTrusted(ctx, [
    ...plain.filter(({ layer }) => layer.scope === 'local'),
    ...ofLanguages.filter(({ language }) => enabled.includes(language.toLowerCase())),
    ...plain.filter(({ layer }) => layer.scope === 'global'),
  ]);
  const scripts = strongest(strongestFirst);
  const call = (file: string) => ({ file, args: ['reactive-script-reacts-to'], probe: true });
  const files = scripts.map(({ file }) => file);
  const answers = files.length ? await probeEach(ctx, files, { topic: 'reacts-to', call, retry }) : [];
  return scripts.map((script, index) => {
    const { text = '', problem } = answers[index] ?? {};
    if (problem && !isNested(ctx)) warnOnce(ctx.ui, problem);
    const lines = splitLines(text).flatMap((line) => line.trim() || []);
    const patterns = lines.filter((line) => line !== AS_SERVICE);
    return { ...script, patterns, service: lines.includes(AS_SERVICE), problem };
  });
}

/** A pattern may leave out the quotes, as those in OpenIDE's own templates do. */
export function reactsTo({ patterns }: ReactiveScript, words: readonly string[]): boolean {
  const forms = [quoteEvent(words), words.join(' ')];
  return patterns.some((pattern) => forms.some((event) => matchesWildcard(pattern, event)));
}
