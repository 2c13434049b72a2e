import type { Form } from './form.ts';

declare module '../editor/lua-api.ts' {
  interface Views {
    form: Form;
  }
}
