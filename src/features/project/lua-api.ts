import type { Listed } from './manage.ts';

declare module '../../core/editor/lua-api.ts' {
  interface Views {
    projects: Listed[];
  }
}
