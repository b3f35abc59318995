/** For JSON that the native parser refuses. That one is several times as fast, but does not say where it stopped. */
import { type JSONVisitor, parse, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../../model/errors.ts";
import { LimitError } from "../limits.ts";

const OPTIONS = { allowTrailingComma: true };

/** Takes comments and trailing commas, and throws for anything else. */
export function parseLeniently(file: string, text: string): unknown {
  const onError: JSONVisitor["onError"] = (code, _offset, _length, line, column) => {
    const fault = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
    throw new InputError({
      file,
      place: `line ${line + 1}, column ${column + 1}`,
      problem: `not valid JSON (${fault.toLowerCase()})`,
      remedy: "Check the commas, quotes and brackets there, and that the file is whole",
    });
  };
  try {
    visit(text, { onError }, OPTIONS);
    return parse(text, [], OPTIONS);
  } catch (error) {
    // The parser recurses, so nesting far past the limit exhausts the stack.
    throw error instanceof RangeError ? new LimitError("nesting", file) : error;
  }
}
