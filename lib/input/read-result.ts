import { InputError } from "../model/errors.ts";
import type { Result } from "../model/result.ts";
import { resultSchema } from "../model/result-schema.ts";
import { isObject, readStrictJson } from "./formats/json.ts";
import { checkLimit } from "./limits.ts";
import type { InputFile } from "./upload.ts";
import { validate } from "./validate.ts";

/** Reads a `result.json`. It checks the form alone: whether the plans hold is the verifier's to say. */
export function readResult(file: InputFile): Result {
  checkLimit("bytes", file.bytes.length, file.name);
  const value = readStrictJson(file);
  if (!isObject(value) || !("version" in value)) {
    throw new InputError({
      file: file.name,
      problem: "is not a beamplan result",
      remedy: "Give the result.json of an earlier run, or what `solve --json` printed",
    });
  }
  return validate(resultSchema, value, file.name);
}
