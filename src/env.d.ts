type PageContext = import('../generator/model/page-context.ts').PageContext;

declare namespace App {
  interface Locals extends PageContext {}
}
