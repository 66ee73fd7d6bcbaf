// Each syntax's own library, as a function from a key, arguments and a locale to a text.

import { createInstance } from "i18next";
import { IntlMessageFormat } from "intl-messageformat";
import { createI18n } from "vue-i18n";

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

/** `messages` has each locale's flat texts. */
export function icuOf(messages) {
  const made = new Map();
  const shared = (Service) => (...args) => {
    const id = Service.name + JSON.stringify(args);
    if (!made.has(id)) made.set(id, new Service(...args));
    return made.get(id);
  };
  return (key, args, locale) => {
    const language = messages[locale][key] ? locale : "en";
    return new IntlMessageFormat(messages[language][key], locale, undefined, {
      ignoreTag: true,
      // A text that falls back keeps its own plural rules.
      formatters: {
        getNumberFormat: shared(Intl.NumberFormat),
        getDateTimeFormat: shared(Intl.DateTimeFormat),
        getPluralRules: (_, options) =>
          shared(Intl.PluralRules)(language, options),
      },
    }).format(args);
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
export function flatten(value, prefix = "") {
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, member]) =>
      typeof member === "object" && member !== null
        ? Object.entries(flatten(member, `${prefix}${key}.`))
        : [[prefix + key, member]]
    ),
  );
}
