import type { TemplatePart } from '../../features/templates/language-api.ts';
import { JAVA_RESERVED } from '../jvm/syntax.ts';

export const templates: TemplatePart = {
  reserved: JAVA_RESERVED,
  visibilities: ['public'],
  modifiers: ['abstract', 'final', 'strictfp'],
  // Moonshine's template names its POM $pom.xml.
  variables: () => ({ pom: 'pom' }),
};
