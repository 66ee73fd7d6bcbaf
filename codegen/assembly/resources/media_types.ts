import mime from "mime";

const TEXT_MEDIA_TYPE =
  /^text\/|[/+](?:json5?|xml|yaml|toml|sql|javascript|x-sh|x-tex|xml-dtd)$/;

// Text that the registry lacks, or gives to another format: there, `.ts` is video.
const SOURCE_TYPES = new Map([
  ["cjs", "text/javascript"],
  ["ts", "text/typescript"],
  ["mts", "text/typescript"],
  ["cts", "text/typescript"],
  ["tsx", "text/tsx"],
  ["jsonc", "application/jsonc"],
  ["jsonl", "application/jsonl"],
  ["ndjson", "application/x-ndjson"],
  ["resx", "application/xml"],
  ...("adoc astro bash bat cfg cmd cs diff editorconfig ejs env eta gitignore glsl go gql " +
    "graphql hbs handlebars j2 jinja kt liquid lua mjml mustache njk patch pem php po " +
    "prisma properties proto ps1 pug py rb rs rst sbn srt svelte swift template tf tmpl " +
    "tpl vto vue wgsl zsh")
    .split(" ").map((extension) => [extension, "text/plain"] as const),
]);

/** Whether files with this name's extension are commonly text. */
export function isCommonText(name: string): boolean {
  const extension = extensionOf(name);
  return SOURCE_TYPES.has(extension) ||
    TEXT_MEDIA_TYPE.test(mime.getType(extension) ?? "");
}

/** The media type that the name's extension stands for, if any. */
export function mediaTypeOf(name: string, isText: boolean): string | undefined {
  const extension = extensionOf(name);
  return (isText ? SOURCE_TYPES.get(extension) : undefined) ??
    mime.getType(extension) ?? undefined;
}

function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? "";
}
