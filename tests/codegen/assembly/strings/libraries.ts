// Each syntax's own library, as a function from a key, arguments and a locale to a text.

import { createInstance } from "i18next";
import { IntlMessageFormat } from "intl-messageformat";
// The other builds read NODE_ENV many times in each call.
import { createI18n } from "vue-i18n/dist/vue-i18n.esm-browser.prod.js";
import { memoize } from "../../../../resources/strings/memoize.ts";

/** `resources` has each locale's namespaces. A blank text is a missing one. */
export function i18nextOf(resources, options = {}) {
  const instance = createInstance();
  instance.init({
    resources,
    lng: "en",
    fallbackLng: "en",
    initAsync: false,
    returnEmptyString: false,
    interpolation: { escapeValue: false },
    ...options,
  });
  return Object.assign(
    (key, args, lng) => instance.t(key, { ...args, lng }),
    { instance },
  );
}

// The library does this for each message, and it takes longer than the parsing.
IntlMessageFormat.resolveLocale = memoize(IntlMessageFormat.resolveLocale);

const made = new Map();
const shared = (Service) => (...args) => {
  const id = Service.name + JSON.stringify(args);
  if (!made.has(id)) made.set(id, new Service(...args));
  return made.get(id);
};

/** `messages` has each locale's flat texts. */
export function icuOf(messages) {
  const optionsOf = memoize((language) => ({
    ignoreTag: true,
    // A text that falls back keeps its own plural rules.
    formatters: {
      getNumberFormat: shared(Intl.NumberFormat),
      getDateTimeFormat: shared(Intl.DateTimeFormat),
      getPluralRules: (_, options) =>
        shared(Intl.PluralRules)(language, options),
    },
  }));
  let last;
  return (key, args, locale) => {
    if (last?.key !== key || last.locale !== locale) {
      const language = messages[locale][key] ? locale : "en";
      const message = new IntlMessageFormat(
        messages[language][key],
        locale,
        undefined,
        optionsOf(language),
      );
      last = { key, locale, message };
    }
    return last.message.format(args);
  };
}

/** Indexes among the arguments go into the library's list. */
export function vueOf(messages, options = {}) {
  const { t } = createI18n({
    legacy: false,
    messages,
    fallbackLocale: "en",
    missingWarn: false,
    fallbackWarn: false,
    warnHtmlMessage: false,
    ...options,
  }).global;
  return (key, args, locale) =>
    t(key, { ...args }, {
      locale,
      list: Object.assign([], args),
      plural: args.count ?? args.n,
    });
}

/** The texts of nested JSON, by their dotted keys. */
export function flatten(value, prefix = "", texts = new Map()) {
  for (const [key, member] of Object.entries(value)) {
    if (typeof member !== "object" || member === null) {
      texts.set(prefix + key, member);
    } else flatten(member, `${prefix}${key}.`, texts);
  }
  return texts;
}
