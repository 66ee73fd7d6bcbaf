// Holds every text of a body of JSON translations against its own library.

import { flatten, i18nextOf, icuOf, vueOf } from "./libraries.ts";

const COUNTS = [0, 1, 2, 5, 21, 1234];
const FAULTS =
  /^strings-(?:icu-syntax|syntax|extra-placeholder|bad-link|unknown-format|conflicting-formats)$/;

const LIBRARIES = {
  i18next: (messages) =>
    i18nextOf(mapValues(messages, (translation) => ({ translation })), {
      nsSeparator: false,
    }),
  icu: icuOf,
  "vue-i18n": (messages) =>
    vueOf(messages, { messageResolver: (texts, key) => texts[key] ?? null }),
};

/**
 * `files` maps each file's absolute path to its locale. Gives the calls that
 * differ, how many were made, and the texts that the run called faulty. The
 * library gets the files without those, and without blank texts.
 */
export function compare(syntax, files, { lookupString, diagnostics }) {
  const faulty = [];
  const messages = Object.fromEntries(
    Object.entries(files).map(([path, locale]) => {
      const texts = flatten(JSON.parse(Deno.readTextFileSync(path)));
      for (const { file, code, message } of diagnostics) {
        if (file !== path || !FAULTS.test(code) || locale === "en") continue;
        const [, key] = /(?:in|message|parse) "(.*?)"(?::| a type)/s.exec(
          message,
        );
        faulty.push({ locale, key, text: texts.get(key), code });
        texts.delete(key);
      }
      const given = [...texts].filter(([, text]) => text !== "");
      return [locale, Object.fromEntries(given)];
    }),
  );
  const library = LIBRARIES[syntax](messages);

  const varying = new Set(
    Object.values(messages).flatMap((texts) =>
      Object.keys(texts).filter((key) => /plural|\|/.test(texts[key]))
    ),
  );
  const cases = Object.entries(messages.en).flatMap(([written, text]) => {
    const key = lookupString(written) === undefined
      ? written.replace(/_[a-z]+$/, "")
      : written;
    const names = new Set(text.match(/(?<=\{-?\s*)[\w.]+(?=\s*[,}])/g));
    if (key !== written || syntax === "vue-i18n" && text.includes("|")) {
      names.add(names.has("n") ? "n" : "count");
    }
    const counts = key !== written || varying.has(key) ? COUNTS : [1234];
    return counts.map((count) => ({
      key,
      args: Object.fromEntries([...names].map((name, at) => [
        name,
        /^(?:n|count)$/.test(name) ? count : count + at,
      ])),
    }));
  });

  const differences = [];
  let calls = 0;
  for (const locale in messages) {
    for (const { key, args } of cases) {
      calls++;
      const ours = lookupString(key, args, locale);
      const theirs = String(library(key, args, locale));
      if (ours !== theirs) {
        differences.push({ locale, key, args, ours, theirs });
      }
    }
  }
  return { differences, calls, faulty, messages };
}

function mapValues(object, map) {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [key, map(value)]),
  );
}
