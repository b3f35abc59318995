/** The flags that every command which reads an upload has, in the order in which a planner needs them. */
import { type Command, Option } from "commander";
import { ALGORITHMS, ASSIGNMENTS, MINIMIZED, OVERLAP_KINDS, UNKNOWN_GROUND } from "../model/instance.ts";
import { UNITS } from "../model/units.ts";
import { parseAmount, parseColumn, parseLength, parseNumber, parseSite } from "./values.ts";

function number(flags: string, description: string): Option {
  return new Option(flags, description).argParser(parseNumber);
}

function length(flags: string, description: string): Option {
  return new Option(flags, description).argParser(parseLength);
}

function amount(flags: string, description: string): Option {
  return new Option(flags, description).argParser(parseAmount);
}

function mapping(name: string, description: string): Option {
  return new Option(`${name} <field=header>`, description).argParser(parseColumn);
}

function choice(flags: string, choices: readonly string[], description: string): Option {
  return new Option(flags, description).choices(choices);
}

function groups(): Record<string, Option[]> {
  return {
    "Masts:": [
      new Option("--site <lat,lon>", "where the mast is, if there is only one")
        .argParser(parseSite)
        .conflicts("sites"),
      new Option("--sites <file>", "a table or map of masts"),
      choice(
        "--assign <rule>",
        ASSIGNMENTS,
        "give each client its nearest mast (default), or the one that is best for the whole network",
      ),
      new Option(
        "--installed <file>",
        "antennas that are already up and must stay, such as an earlier beams.csv",
      ),
    ],
    "Antennas (give a catalog, or --width and --range):": [
      new Option("--settings <file>", "a catalog of antenna models as a table, or any settings as JSON"),
      number("--width <degrees>", "a beam this wide reaches --range, and a narrower one further"),
      length("--range <length>", "how far a beam of --width reaches: metres, or as in 3km or 2mi"),
      number("--exponent <number>", "twice the range takes a beam 2^exponent times narrower (default: 2)"),
      number("--min-width <degrees>", "the narrowest beam that you can build (default: 0)"),
      number("--max-width <degrees>", "the widest beam that you can build (default: 360)"),
      number("--capacity <demand>", "the most clients on one beam, or the most demand if they have one"),
    ],
    "Hills in the way:": [
      new Option(
        "--terrain <path>",
        "ground heights: a GeoTIFF or .hgt file, or a folder of them (repeatable; default: the input's terrain/)",
      ).argParser((path, earlier?: string[] | false) => [...(earlier || []), path]),
      new Option("--no-terrain", "plan as if the ground were flat"),
      length("--mast-height <length>", "above the ground, where a mast has no height: metres, or as in 50ft"),
      length("--client-height <length>", "the same for a client"),
      number("--frequency <GHz>", "keep 60% of the first Fresnel zone clear too"),
      choice(
        "--unknown-ground <what>",
        UNKNOWN_GROUND,
        "allow a path where the heights are missing, with a warning (default), or block it",
      ),
    ],
    "Aiming and channels:": [
      number(
        "--margin <degrees>",
        "room for a compass's error: keep every client this far inside a new beam's edges",
      ),
      number("--max-overlap <count>", "the most beams of one mast over any direction"),
      choice(
        "--overlap-of <what>",
        OVERLAP_KINDS,
        "count that over the arc from a beam's first client to its last (default), or over its full width",
      ),
      number("--channels <count>", "give each beam one of this many channels"),
      number("--guard <degrees>", "the least gap between a mast's beams on one channel (default: 0)"),
      new Option(
        "--partial",
        "where the limits allow no plan for everyone, serve the most and list the rest",
      ),
    ],
    "Money:": [
      choice("--minimize <what>", MINIMIZED, "the number of beams (default), or their cost"),
      amount("--beam-cost <price>", "the price of a new beam, where its model has no cost"),
      amount(
        "--mast-cost <price>",
        "the price of starting on a bare mast that has no cost of its own (default: 0)",
      ),
      amount(
        "--budget <amount>",
        "serve as much as this many new beams can, or this much money with --minimize cost",
      ),
    ],
    "Reports:": [
      choice(
        "--units <system>",
        UNITS,
        "show metres (default), or feet and miles, in the terminal and on the page",
      ),
      new Option(
        "--magnetic-date <date>",
        "the day for which compass bearings are given (default: 2027-07-01)",
      ),
    ],
    "If a file is misread (see beamplan inspect):": [
      mapping("--column", "say which column holds what, as in demand=Mbps (repeatable)"),
      mapping("--site-column", "the same for the masts, as in id=Station"),
      mapping("--installed-column", "the same for installed antennas, as in range=Cover"),
      mapping("--catalog-column", "the same for a catalog, as in width=Aperture"),
      choice("--pair-order <order>", ["lat,lon", "lon,lat"], "the order of two coordinates in one cell"),
      new Option("--crs <code>", "the map projection of x and y, as in EPSG:27700"),
      choice("--decimal <mark>", [".", ","], "the decimal mark, where a table leaves it in doubt"),
      choice("--letter-o <side>", ["east", "west"], "the side that a longitude marked O is on"),
      new Option(
        "--encoding <name>",
        "the character set of tables that are not Unicode (default: windows-1252)",
      ),
      new Option("--strict", "stop at a row that cannot be read, and do not skip it"),
    ],
    "The search:": [
      number(
        "--time-limit <seconds>",
        "take the best plan so far after this long, for each site or part of a network",
      ),
      number(
        "--effort <factor>",
        "search this many times longer for --assign best, --minimize cost, --budget and --partial (default: 1)",
      ),
      choice("--algorithm <name>", ALGORITHMS, "the method for one mast (default: exact)"),
      number("--shards <count>", "split each site's search into this many tasks (default: as it needs)"),
    ],
    "Covering points with rectangles, in place of antennas:": [
      number("--area <number>", "the largest area of a rectangle"),
      number("--period <number>", "where x wraps round"),
    ],
  };
}

export function addUploadOptions(command: Command): Command {
  for (const [heading, options] of Object.entries(groups()))
    for (const option of options) command.addOption(option.helpGroup(heading));
  return command;
}
