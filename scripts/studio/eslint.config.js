import js from "@eslint/js";
import globals from "globals";

const MARKUP = "Users' text must stay text: build elements with ui/dom.js.";

export default [
  { ignores: ["target/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: MARKUP,
        })),
      ],
    },
  },
  { files: ["scripts/**"], languageOptions: { globals: globals.node } },
];
