/// <reference types="astro/client" />

declare namespace App {
  interface Locals {
    view: import('../generator/views/page.ts').PageView;
  }
}
