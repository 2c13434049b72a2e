// Shows in the editor what only javac can know: the messages of annotation processors, and all errors of the code that
// the server would judge wrongly.
import type * as lsp from 'vscode-languageserver-protocol';
import { isWithin, realPath } from '../../../base/fs/paths.ts';
import { Documents, fileOf, uriOf } from '../../../features/lsp/documents.ts';
import type { ExternalServer, Findings } from '../../../features/lsp/language-api.ts';
import { isError, toFindings } from '../../../features/lsp/positions.ts';
import { type Call, hasSources, type SideBuild } from '../../jvm/model/side-build.ts';

/** The calls whose generated sources or Groovy classes the Java code needs. */
export function findNeededCalls(calls: readonly Call[]): Call[] {
  const isUsed = (groovy: Call): boolean =>
    calls.some((call) => (call === groovy || call.classPath.includes(groovy.output)) && hasSources(call, '.java'));
  return calls.filter((call) => call.generated || (call.groovy && hasSources(call, '.groovy') && isUsed(call)));
}

/** Keeps the side build up to date. `misjudged` are the calls of which the server's findings are not shown. */
export function followJavac(side: SideBuild, misjudged: readonly Call[]): ExternalServer['editDiagnostics'] {
  const { calls } = side;
  if (misjudged.length === 0 && !calls.some(({ generated, groovy }) => generated || groovy)) return undefined;
  const hidden = [
    ...misjudged.flatMap(({ sources }) => sources.map(({ folder }) => realPath(folder))),
    ...calls.flatMap(({ generated }) => (generated ? realPath(generated) : [])),
  ];
  const isHidden = (file: string): boolean => hidden.some((folder) => isWithin(folder, realPath(file)));
  return (publish) => {
    const ofServer: Findings = new Map();
    let ofJavac: Findings = new Map();
    // Until the processors have run, each use of a generated class is an error.
    let isWaiting = findNeededCalls(calls).length > 0;
    const show = (file: string): void => {
      const own = isHidden(file) ? [] : (ofServer.get(file) ?? []).filter((found) => !(isWaiting && isError(found)));
      publish({ uri: uriOf(file), diagnostics: [...own, ...(ofJavac.get(file) ?? [])] });
    };
    void side
      .follow(
        () => [...misjudged, ...findNeededCalls(calls)],
        (outcomes) => {
          const found = [...outcomes.values()]
            .flatMap(({ diagnostics, ofProcessors }) =>
              diagnostics
                .filter((each) => isHidden(each.file))
                .concat(ofProcessors.filter((each) => !isHidden(each.file))),
            )
            .filter(({ file }) => file.endsWith('.java'));
          const before = ofJavac;
          ofJavac = toFindings(new Documents(), found, 'javac');
          for (const file of new Set([...before.keys(), ...ofJavac.keys()])) show(file);
        },
      )
      .then(() => {
        isWaiting = false;
        for (const file of ofServer.keys()) show(file);
      });
    return (params: lsp.PublishDiagnosticsParams) => {
      if (!params.uri.startsWith('file:')) return publish(params);
      ofServer.set(fileOf(params.uri), params.diagnostics);
      show(fileOf(params.uri));
    };
  };
}
