// Hover and signature help.
import type * as lsp from 'vscode-languageserver-protocol';
import { printDoc, printItem, printParameters, printSignature } from './print.ts';
import type { Snapshot } from './snapshot.ts';

export async function hover(snapshot: Snapshot, file: string, offset: number): Promise<lsp.Hover | null> {
  const answer = await snapshot.ask('hover', file, offset);
  if (!answer?.item) return null;
  const declaration = printItem(answer.item);
  const parts = [declaration && `\`\`\`haxe\n${declaration}\n\`\`\``, printDoc(answer.documentation)].filter(Boolean);
  if (parts.length === 0) return null;
  return { contents: { kind: 'markdown', value: parts.join('\n\n') }, range: snapshot.range(file, answer.range) };
}

export async function signatureHelp(snapshot: Snapshot, file: string, offset: number) {
  const answer = await snapshot.ask('signatureHelp', file, offset);
  if (!answer?.signatures) return null;
  const signatures = answer.signatures.map((signature): lsp.SignatureInformation => {
    let end = -1;
    // By offset, since two parameters may read the same.
    const parameters = printParameters(signature).map(({ length }): lsp.ParameterInformation => {
      end += ', '.length + length;
      return { label: [end - length, end] };
    });
    const value = printDoc(signature.documentation);
    const documentation = value ? ({ kind: 'markdown', value } as const) : undefined;
    return { label: printSignature(signature), parameters, documentation };
  });
  return { signatures, activeSignature: answer.activeSignature, activeParameter: answer.activeParameter };
}
