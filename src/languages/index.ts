import type { Language } from '../core/app/language.ts';
import { actionscript } from './actionscript/index.ts';
import { groovy } from './groovy/index.ts';
import { haxe } from './haxe/index.ts';
import { java } from './java/index.ts';

/** The built-in languages. Where two claim one project file, the earlier is asked first. */
export const languages: readonly Language[] = [haxe, groovy, java, actionscript];
