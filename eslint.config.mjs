import { readFileSync } from "node:fs";

import js from "@eslint/js";
import globals from "globals";

const files = JSON.parse(readFileSync("tsconfig.json", "utf8")).files.filter((name) => name.endsWith(".js"));

export default [
  { ignores: ["**/*.{js,mjs,cjs}", ".venv*/", ...files.map((name) => `!${name}`)] },
  {
    files,
    languageOptions: { sourceType: "script", globals: globals.browser },
    // Python joins the files into modules, so a name at the top of one is used in another.
    rules: { ...js.configs.recommended.rules, "no-unused-vars": ["error", { vars: "local" }] },
  },
];
