/** The build of SQLite that holds its own WebAssembly, so that a bundle needs no file beside it. */
declare module "sql.js/dist/sql-wasm-inline.js" {
  export { default } from "sql.js";
}
