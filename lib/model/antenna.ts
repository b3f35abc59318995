/** A beam `width`° wide reaches `range` m; one that reaches d may be `width × (range / d)^exponent` wide. */
export interface PowerLaw {
  width: number;
  range: number;
  exponent: number;
  minWidth: number;
  maxWidth: number;
}

export interface CatalogModel {
  name: string;
  width: number;
  range: number;
  /** Replaces the site's capacity for beams of this model. */
  capacity?: number;
}

/** Each beam is one of these models. */
export interface Catalog {
  catalog: CatalogModel[];
}

export type Antenna = PowerLaw | Catalog;

/** Edges are closed: limits stretch by this factor, so that decimal input on a boundary fits. */
export const EDGE_SLACK = 1 + 1e-9;

export function isCatalog(antenna: Antenna): antenna is Catalog {
  return "catalog" in antenna;
}

/** Nothing for a power law, or for a name that the catalog lacks. */
export function modelNamed(antenna: Antenna, name: string | undefined): CatalogModel | undefined {
  return isCatalog(antenna) ? antenna.catalog.find((model) => model.name === name) : undefined;
}

/** The law's width at a distance, before `minWidth` and `maxWidth` apply. */
export function lawWidth(law: PowerLaw, distance: number): number {
  const ratio = law.range / distance;
  // Multiplication is several times as fast as `**`, and gives the same bits on every platform.
  return law.width * (law.exponent === 2 ? ratio * ratio : ratio ** law.exponent);
}

/** How far the law lets a beam of this width reach. */
export function lawRange(law: PowerLaw, width: number): number {
  const ratio = law.width / width;
  return law.range * (law.exponent === 2 ? Math.sqrt(ratio) : ratio ** (1 / law.exponent));
}

/** The widest beam, in degrees, that reaches a distance; 0 when none does. */
export function widestBeam(antenna: Antenna, distance: number): number {
  if (isCatalog(antenna)) {
    let widest = 0;
    for (const model of antenna.catalog) {
      if (model.width > widest && distance <= model.range * EDGE_SLACK) widest = model.width;
    }
    return widest;
  }
  const width = lawWidth(antenna, distance);
  if (width * EDGE_SLACK < antenna.minWidth) return 0;
  return Math.min(width, antenna.maxWidth);
}

/**
 * The longest arc that a beam of this width may serve with a margin on each side, its slack included. It is not
 * over 0 when the beam is too narrow for any client. A full circle has no edges, and needs no margin.
 */
export function spanWithin(width: number, margin = 0): number {
  return width * EDGE_SLACK - (width < 360 ? 2 * margin : 0);
}

/** The furthest that a beam wide enough for the margin reaches, in metres. Infinite for a law with no least width. */
export function longestRange(antenna: Antenna, margin = 0): number {
  if (isCatalog(antenna)) {
    return Math.max(
      0,
      ...antenna.catalog.map(({ width, range }) => (spanWithin(width, margin) > 0 ? range : 0)),
    );
  }
  const narrowest = Math.max(antenna.minWidth, Math.min(2 * margin, 360));
  return spanWithin(antenna.maxWidth, margin) > 0 ? lawRange(antenna, narrowest) : 0;
}
