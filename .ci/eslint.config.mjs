// tsc finds undefined names and wrong types, so these rules are about the rest.
const plain = [
  "eqeqeq", "no-cond-assign", "no-console", "no-constant-binary-expression", "no-debugger",
  "no-dupe-else-if", "no-duplicate-imports", "no-empty", "no-eval", "no-fallthrough",
  "no-implied-eval", "no-new-func", "no-self-compare", "no-shadow", "no-throw-literal",
  "no-trailing-spaces", "no-unreachable", "no-unsafe-finally", "no-unused-vars",
  "no-useless-escape", "no-var", "prefer-const", "semi",
];
const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [{
  rules: {
    ...Object.fromEntries(plain.map((rule) => [rule, "error"])),
    "max-len": ["error", 100],
    "no-restricted-properties": ["error", ...markup.map((property) => ({ property }))],
  },
}];
