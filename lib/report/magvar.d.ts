/** The part of the package that is used. It ships no types. */
declare module "magvar" {
  export function calculateMagneticField(
    decimalYear: number,
    lat: number,
    lon: number,
  ): { declination: number; h: number };
}
