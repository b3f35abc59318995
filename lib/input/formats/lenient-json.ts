/** For JSON that the native parser refuses. That one is several times as fast, but does not say where it stopped. */
import { type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../../model/errors.ts";
import { LimitError } from "../limits.ts";
import { Text } from "./text.ts";

/** Without its comments and trailing commas, and with its lines where they were. Throws for any other fault. */
export function madeStrict(file: string, text: Text): Text {
  const source = text.slice();
  const strict = Buffer.allocUnsafe(Buffer.byteLength(source));
  let [copied, length] = [0, 0];
  const copyUpTo = (offset: number) => {
    length += strict.write(source.slice(copied, offset), length);
    copied = offset;
  };
  /** Where in `strict` the latest comma stands, while no value has followed it. */
  let comma = -1;
  const onValue = () => {
    comma = -1;
  };
  const onEnd = () => {
    if (comma >= 0) strict.write(" ", comma);
    comma = -1;
  };
  // In Shift JIS and its like, half of a character may look like a backslash.
  const orEncoding =
    text.encoding === "windows-1252" ? ". If it is not in Windows-1252, give --encoding" : "";
  const visitor: JSONVisitor = {
    onComment(offset, size) {
      copyUpTo(offset);
      length += strict.write(source.slice(offset, offset + size).replace(/[^\n]+/g, " "), length);
      copied += size;
    },
    onSeparator(character, offset) {
      if (character !== ",") return;
      copyUpTo(offset + 1);
      comma = length - 1;
    },
    onLiteralValue: onValue,
    onObjectBegin: onValue,
    onArrayBegin: onValue,
    onObjectEnd: onEnd,
    onArrayEnd: onEnd,
    onError(code, _offset, _length, line, column) {
      const fault = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
      throw new InputError({
        file,
        place: `line ${line + 1}, column ${column + 1}`,
        problem: `not valid JSON (${fault.toLowerCase()})`,
        remedy: `Check the commas, quotes and brackets there, and that the file is whole${orEncoding}`,
      });
    },
  };
  try {
    visit(source, visitor, { allowTrailingComma: true });
  } catch (error) {
    // The parser recurses, so nesting far past the limit exhausts the stack.
    throw error instanceof RangeError ? new LimitError("nesting", file) : error;
  }
  copyUpTo(source.length);
  return new Text(strict.subarray(0, length), text.encoding);
}
