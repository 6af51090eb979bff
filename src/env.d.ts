type PageContext = import('../generator/views/catalog.ts').PageContext;

declare namespace App {
  interface Locals extends PageContext {}
}
