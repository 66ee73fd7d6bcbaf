import type { XmlElement } from "@rgrove/parse-xml";
import { type Diagnostics, InputError } from "../../../base/diagnostics.ts";
import { SourceText } from "../../../base/source_text.ts";
import type { RawText } from "../model.ts";
import { elementsIn, parseXmlSource } from "./parse_xml.ts";

/** The strings of a .resx or .resw file. */
export function readResxTexts(
  { file, text }: SourceText,
  diagnostics: Diagnostics,
): RawText[] {
  // XML reads every line end as LF. The parser takes quadratic time to do so.
  const source = new SourceText(file, text.replace(/\r\n?/g, "\n"));
  const root = parseXmlSource(source);
  if (root.name !== "root") {
    throw InputError.at(source.placeAt(root.start), {
      code: "strings-wrong-shape",
      message:
        `Cannot read strings: the outer element is <${root.name}>, not <root>`,
      hint: "Save the file as .resx, or leave it out of the inputs.",
    });
  }
  return elementsIn(root).filter(isString).flatMap((data) =>
    diagnostics.attempt(() => readText(source, data)) ?? []
  );
}

function isString({ name, attributes }: XmlElement): boolean {
  return name === "data" && !attributes.mimetype &&
    (!attributes.type || /^System\.String\s*(?:,|$)/.test(attributes.type)) &&
    !attributes.name?.startsWith(">>");
}

function readText(source: SourceText, data: XmlElement): RawText {
  const place = source.placeAt(data.start);
  const key = data.attributes.name;
  if (key === undefined) {
    throw InputError.at(place, {
      code: "strings-wrong-shape",
      message: "Cannot read the string: <data> has no name",
      hint: 'Add name="…".',
    });
  }
  const children = elementsIn(data);
  const child = (wanted: string) =>
    children.find(({ name }) => name === wanted);
  // The sample at the top of every .resx allows a text without <value>.
  const value = child("value") ?? (child("comment") ? undefined : data);
  const markup = value && elementsIn(value)[0];
  if (markup) {
    throw InputError.at(source.placeAt(markup.start), {
      code: "strings-wrong-shape",
      message: `Cannot read "${key}": it holds the element <${markup.name}>`,
      hint: "Put the text in <value>, and write each < in it as &lt;.",
    });
  }
  const isBlank = value === data && data.text.trim() === "";
  const text = !value || isBlank ? "" : value.text;
  return { key, text, comment: child("comment")?.text, place };
}
