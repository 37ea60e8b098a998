export default {
  printWidth: 100,
  // Prettier's layout of html`…` adds spaces that htm would put on the page.
  embeddedLanguageFormatting: "off",
};
