import { InputError } from "../model/errors.ts";

/** The files are sound, but a plan needs more than they say: an antenna, or where the mast is. */
export class MissingSetting extends InputError {}
