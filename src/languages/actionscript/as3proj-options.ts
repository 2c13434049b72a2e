// The build options of an .as3proj, with FlashDevelop's defaults, and the compiler flag of each.
import type { Field } from '../../features/project/language-api.ts';

interface Switch {
  key: string;
  summary: string;
  usual: boolean;
  flag?: string;
  releaseOnly?: boolean;
}

export const SWITCHES: readonly Switch[] = [
  { key: 'accessible', summary: 'Build for screen readers', usual: false },
  { key: 'advancedTelemetry', summary: 'Let a profiler read the SWF', usual: false },
  { key: 'allowSourcePathOverlap', summary: 'Let one source folder lie in another', usual: false },
  { key: 'benchmark', summary: "Print the compiler's timings", usual: false },
  { key: 'inline', summary: 'Inline functions', usual: false },
  { key: 'optimize', summary: 'Optimise a release', usual: false, releaseOnly: true },
  {
    key: 'omitTraces',
    summary: 'Leave trace() out of a release',
    usual: true,
    flag: 'omit-trace-statements',
    releaseOnly: true,
  },
  {
    key: 'showActionScriptWarnings',
    summary: 'Warn about ActionScript',
    usual: true,
    flag: 'show-actionscript-warnings',
  },
  { key: 'showBindingWarnings', summary: 'Warn about bindings that miss changes', usual: true },
  { key: 'showDeprecationWarnings', summary: 'Warn about deprecated names', usual: true },
  { key: 'showInvalidCSS', summary: 'Warn about invalid CSS', usual: true, flag: 'show-invalid-css-property-warnings' },
  { key: 'showUnusedTypeSelectorWarnings', summary: 'Warn about unused CSS type selectors', usual: true },
  {
    key: 'staticLinkRSL',
    summary: 'Link shared libraries in',
    usual: true,
    flag: 'static-link-runtime-shared-libraries',
  },
  { key: 'strict', summary: 'Check types when compiling', usual: true },
  { key: 'useNetwork', summary: 'Let the SWF use the network, not local files', usual: true },
  { key: 'useResourceBundleMetadata', summary: 'Act on [ResourceBundle]', usual: true },
  {
    key: 'verboseStackTraces',
    summary: 'Keep line numbers in stack traces',
    usual: false,
    flag: 'verbose-stacktraces',
  },
  { key: 'warnings', summary: 'Show warnings', usual: true },
];

export const TEXTS: readonly (Field & { flag?: string })[] = [
  { key: 'additional', summary: 'More compiler arguments. DEBUG: or RELEASE: limits one to that mode', type: 'list' },
  { key: 'compilerConstants', summary: 'Constants, each as NAMESPACE::name,value', type: 'list' },
  { key: 'namespaces', summary: 'MXML namespaces: a URI and then its manifest, in turns', type: 'list' },
  { key: 'locale', summary: 'The locales to include', type: 'text', flag: '-locale=' },
  { key: 'loadConfig', summary: 'Another configuration file', type: 'text', flag: '-load-config+=' },
  { key: 'linkReport', summary: 'Where to write a link report', type: 'text', flag: '-link-report=' },
  { key: 'loadExterns', summary: 'A link report whose classes are left out', type: 'text', flag: '-load-externs=' },
  { key: 'customSDK', summary: "This project's own Flex or AIR SDK", type: 'text' },
];

export const OPTION_FIELDS: readonly Field[] = [
  ...TEXTS.map(({ key, summary, type }) => ({ key, summary, type })),
  { key: 'es', summary: 'Use the ECMAScript object model', type: 'boolean' },
  ...SWITCHES.map(({ key, summary }): Field => ({ key, summary, type: 'boolean' })),
];

export const flagOf = ({ key, flag }: Switch): string =>
  flag ?? key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
