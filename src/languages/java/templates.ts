import type { TemplatePart } from '../../features/templates/language-api.ts';

export const JAVA_RESERVED =
  `_ abstract assert boolean break byte case catch char class const continue default do double
  else enum extends false final finally float for goto if implements import instanceof int interface long native new null
  package private protected public return short static strictfp super switch synchronized this throw throws transient
  true try void volatile while`.split(/\s+/);

export const templates: TemplatePart = {
  reserved: JAVA_RESERVED,
  visibilities: ['public'],
  modifiers: ['abstract', 'final', 'strictfp'],
  // Moonshine's template names its POM $pom.xml.
  variables: () => ({ pom: 'pom' }),
};
