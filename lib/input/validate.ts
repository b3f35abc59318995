import type * as z from "zod/mini";
import { InputError } from "../model/errors.ts";
import { type Settings, settingsSchema } from "../model/settings.ts";
import { closest, quote } from "./user-text.ts";

export type Path = readonly PropertyKey[];

/** What messages call the flags, in place of a file's name. */
export const COMMAND_LINE = "command line";

const TYPES: Record<string, string> = {
  array: "a list",
  tuple: "a list",
  boolean: "true or false",
  int: "a whole number",
  number: "a number",
  object: "an object",
  string: "text",
};
const LAW_FIELDS = Object.keys(settingsSchema.shape.antenna.def.innerType.shape);

/** A path as one would write it in code: `sites[2].lat`. */
export function formatPath(path: Path): string {
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`));
  return steps.join("").replace(/^\./, "");
}

/** The flag that sets a setting: `--min-width` for `antenna.minWidth`. */
export function flagOf([first, second]: Path): string {
  const setting = String(first === "antenna" ? (second ?? "width") : first);
  // A mapping's flag gives one column at a time.
  return `--${setting.replace(/(?<=olumn)s$/, "").replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Returns the value if it fits the schema, else throws for its first fault. `placeOf` names a path in it. */
export function validate<Schema extends z.ZodMiniType>(
  schema: Schema,
  value: unknown,
  file: string,
  placeOf: (path: Path) => string = formatPath,
): z.infer<Schema> {
  const parsed = schema.safeParse(value, { error: (issue) => explain(issue).join("\n") });
  if (parsed.success) return parsed.data;
  // A misspelt name also shows as a missing one, and is the better thing to report.
  const { issues } = parsed.error;
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const [problem, remedy] = issue.message.split("\n");
  throw new InputError({ file, place: placeOf(issue.path), problem, remedy });
}

export function validateOverrides(overrides: unknown = {}): Settings {
  return validate(settingsSchema, overrides, COMMAND_LINE, (path) => (path.length > 0 ? flagOf(path) : ""));
}

function explain(issue: z.core.$ZodRawIssue): [problem: string, remedy: string] {
  const given = quote(issue.input);
  const wrongType = (expected: string): [string, string] => [
    issue.input === undefined ? "is missing" : `${given} is not ${expected}`,
    `Give ${expected}`,
  ];
  switch (issue.code) {
    case "unrecognized_keys":
      return explainUnknown(issue.keys[0], Object.keys((issue.inst as z.ZodMiniObject).shape));
    case "invalid_type":
      return wrongType(TYPES[issue.expected] ?? issue.expected);
    case "invalid_union":
      return wrongType("a number or text");
    case "custom":
      if (issue.params?.remedy) return [`${given} ${issue.params.problem}`, issue.params.remedy];
      return wrongType(TYPES[issue.params?.expected]);
    case "invalid_value":
      return [
        issue.input === undefined ? "is missing" : `${given} is not known`,
        `Use ${issue.values.map(quote).join(" or ")}`,
      ];
    case "too_small":
      if (issue.origin === "string") return ["is empty", "Fill it in"];
      if (issue.origin === "array") return ["has too few items", `Give at least ${issue.minimum}`];
      return [`${given} is too small`, `Give ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}`];
    case "too_big":
      return [`${given} is too large`, `Give at most ${issue.maximum}`];
    default:
      return [`${given} is not valid`, "Correct it"];
  }
}

function explainUnknown(key: string, known: string[]): [string, string] {
  const problem = `${quote(key)} is not a known name`;
  const meant = closest(key, known) ?? known.find((name) => key.toLowerCase().startsWith(name));
  if (meant) return [problem, `Write "${meant}" if you meant that`];
  const ofAntenna = known.includes("antenna") && closest(key, LAW_FIELDS);
  if (ofAntenna) return [problem, `Put "${ofAntenna}" inside "antenna"`];
  return [problem, `Remove it, or use one of ${known.filter((name) => name !== "$schema").join(", ")}`];
}
