import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    rules: {
      // tsc knows the browser's globals, and reports what is undefined.
      "no-undef": "off",
      "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => (
        { property, message: "A user's text must stay text: use put or make." }))],
      "eqeqeq": "error",
      "max-len": ["error", 120],
      "prefer-const": "error",
    },
  },
];
