import type { Found } from './find.ts';

declare module '../../core/editor/lua-api.ts' {
  interface Views {
    find: Found[];
  }
}
