// A YAML file as `load_yaml` reads it: by PyYAML's rules for YAML 1.1, with xacro's tags for units.
import { LimitError, ParseError } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import { parseDocument, type ScalarTag } from "yaml";
import { readText } from "../../shared/text.js";
import { checkNesting } from "../../yaml/document.js";
import { type Meter, toNumber, type Value } from "./values.js";

const MOST_CHARACTERS = 262_144;
const WORK_PER_CHARACTER = 4;

function plain(type: string, test: RegExp, resolve: (source: string) => Value): ScalarTag {
  return { tag: `tag:yaml.org,2002:${type}`, default: true, test, resolve };
}

function signed(magnitude: (digits: string) => number): (source: string) => number {
  return (source) => (source[0] === "-" ? -1 : 1) * magnitude(source.replace(/^[+-]|_/g, ""));
}

/** The library's own YAML 1.1 would take the key `y` for true, and a date for an object. */
function scalarTags(): ScalarTag[] {
  return [
    plain("null", /^(~|null|Null|NULL|)$/, () => null),
    plain("bool", /^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/, () => true),
    plain("bool", /^(no|No|NO|false|False|FALSE|off|Off|OFF)$/, () => false),
    plain(
      "int",
      /^[+-]?0[0-7_]+$/,
      signed((digits) => Number.parseInt(digits, 8)),
    ),
    plain("int", /^[+-]?(0b[01][01_]*|0x[\da-fA-F][\da-fA-F_]*|0|[1-9][\d_]*)$/, signed(Number)),
    plain(
      "float",
      /^[+-]?([1-9][\d_]*(:[0-5]?\d)+|\d[\d_]*(:[0-5]?\d)+\.[\d_]*)$/,
      signed((digits) => digits.split(":").reduce((sum, part) => 60 * sum + Number(part), 0)),
    ),
    // PyYAML leaves 1e-3 as text, which xacro then takes for a number wherever one is wanted.
    plain("float", /^[+-]?(0|[1-9][\d_]*|\d[\d_]*\.[\d_]*|\.\d[\d_]*)([eE][+-]?\d+)?$/, signed(Number)),
    plain(
      "float",
      /^[+-]?\.(inf|Inf|INF)$/,
      signed(() => Infinity),
    ),
    plain("float", /^\.(nan|NaN|NAN)$/, () => Number.NaN),
  ];
}

/** Gives a function that makes a new copy of the file's value, as an expression may change the one that it gets. */
export function readYaml(
  operation: string,
  content: FileContent,
  name: string,
  meter: Meter,
  evaluate: (text: string) => Value,
): () => Value {
  const text = readText(operation, content, MOST_CHARACTERS);
  checkNesting(operation, text);
  const units = { degrees: Math.PI / 180, radians: 1, meters: 1, millimeters: 0.001, foot: 0.3048, inches: 0.0254 };
  const unitTags = Object.entries(units).map(([unit, factor]) => ({
    tag: `!${unit}`,
    resolve: (source: string): number => factor * toNumber(evaluate(source.replaceAll("\u2212", "-"))),
  }));
  const customTags = [...scalarTags(), ...unitTags];
  const options = {
    schema: "failsafe",
    customTags,
    merge: true,
    resolveKnownTags: false,
    uniqueKeys: false,
    prettyErrors: false,
  };
  const document = parseDocument(text, options);
  const [error] = [...document.errors, ...document.warnings];
  if (error) {
    const line = text.slice(0, error.pos[0]).split("\n").length;
    throw new ParseError(operation, `expected valid YAML: ${error.message} (in ${name})`, { line });
  }
  return () => {
    meter.spend(WORK_PER_CHARACTER * text.length);
    try {
      return document.toJS({ mapAsMap: true, maxAliasCount: 1000 });
    } catch (cause) {
      const problem = (cause as Error).message;
      if (!/excessive|stack/i.test(problem))
        throw new ParseError(operation, `expected valid YAML: ${problem} (in ${name})`, { cause });
      throw new LimitError(operation, `expected fewer aliases and less nesting in ${name}`, { cause });
    }
  };
}
