/** Beam colours, the same on the page and in Google Earth. None is red, which marks unreachable clients. */
export const PALETTE = ["#2a6fdb", "#d9820b", "#0f9d76", "#9457d6", "#1aa3c4", "#8c8a14", "#d1559f"];
