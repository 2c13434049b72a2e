import { setImmediate as nextTurn } from 'node:timers/promises';
import { readTextFile } from '../../base/fs/text-file.ts';
import { log } from '../../base/log.ts';
import type { Crawler, Outline } from './language-api.ts';
import { type OutlineSymbol, outlineOf, positionsIn } from './outline.ts';
import { formatSignature, type Signature } from './records.ts';

/** Feeds the code model from a built-in language's outline, in the records that a plugin would print. */
export function outlineCrawler(load: () => Promise<Outline>, stamp: string): Crawler {
  return {
    stamp,
    async crawl({ signal }, _root, files, onLine) {
      const outline = await load();
      for (const [count, file] of files.entries()) {
        if (count % 20 === 19) await nextTurn(undefined, { signal });
        // A record cannot hold such a path. File search still finds the file.
        if (file.includes('|')) continue;
        onLine(`file|${file}|filesearch`);
        try {
          for (const found of signaturesOf(outline, file, readTextFile(file).text)) {
            onLine(formatSignature(found) + (found.searchable ? '|typesearch' : ''));
          }
        } catch (error) {
          log(`No outline of ${file}: ${error}`);
        }
      }
    },
  };
}

export function signaturesOf(outline: Outline, file: string, text: string): Signature[] {
  const positionOf = positionsIn(text);
  const visit = (parent: string, symbol: OutlineSymbol): Signature[] => {
    const { name, kind, isType: searchable, nameStart, children } = symbol;
    const signature = parent ? `${parent}.${name}` : name;
    const found = { parent, signature, name, kind, scope: '', custom: '', searchable, ...positionOf(nameStart) };
    return [found, ...children.flatMap((child) => visit(signature, child))];
  };
  const found = outlineOf(outline, file, text);
  return found.symbols.flatMap((symbol) => visit(found.package, symbol));
}
