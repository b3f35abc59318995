import { strFromU8 } from "fflate";

export function base64(bytes: Uint8Array): string {
  return btoa(strFromU8(bytes, true));
}
