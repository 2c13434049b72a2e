import type { TemplatePart } from '../../features/templates/language-api.ts';
import { JAVA_RESERVED } from '../jvm/syntax.ts';

export const templates: TemplatePart = {
  reserved: [...JAVA_RESERVED, 'as', 'def', 'in', 'threadsafe', 'trait'],
  // A type is public unless it says otherwise.
  visibilities: ['', 'public'],
  modifiers: ['abstract', 'final'],
  noSemicolons: true,
  variables: () => ({ SourcePath: 'src/main/groovy' }),
};
