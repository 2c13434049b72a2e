import type { Outline } from '../../features/codemodel/language-api.ts';
import { readSource } from './source.ts';

export const outline: Outline = {
  // Conditional compilation is no code, so both of its branches are outlined.
  codeOf: (text) => readSource(text).code,
  package: /\bpackage\s+([\w.]+)/,
  declarations: [
    { pattern: /^(?:(?:private|extern|final|abstract)\s+)*(?<kind>class|interface)\s+(?<name>\w+)/d, role: 'type' },
    { pattern: /^(?:(?:private|extern|enum)\s+)*(?<kind>abstract)\s+(?<name>[A-Z_]\w*)/d, role: 'type' },
    { pattern: /^(?:(?:private|extern)\s+)*(?<kind>enum|typedef)\s+(?<name>\w+)/d, role: 'type' },
    { pattern: /^(?:\w+\s+)*function\s+(?<name>new)\b/d, kind: 'constructor' },
    { pattern: /^(?:\w+\s+)*function\s+(?<name>\w+)/d, kind: 'method' },
    { pattern: /^(?:\w+\s+)*(?:var|final)\s+\??(?<name>\w+)/d, kind: 'field' },
    { pattern: /^(?<name>[A-Z]\w*)\s*(?:[(<]|$)/d, kind: 'enummember' },
  ],
};
