// These packages come without types.

declare module "@esri/proj-codes" {
  export function lookup(code: number): { description: string; wkt: string } | undefined;
}

declare module "wkt-parser" {
  export default function parse(wkt: string): object;
}
