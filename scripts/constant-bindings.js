// esbuild writes every top-level `const` and `class` as a `var`. V8 treats neither a `var` nor an
// exported binding as a constant, which makes `x instanceof List` several times slower. So this
// turns them back, and exports copies.

/** `mutable` holds the names that the sources declare with a top-level `let`. */
export function withConstantBindings(code, mutable) {
  // esbuild tells two variables of one name apart by a number at the end.
  const isConstant = (name) => !mutable.has(name) && !mutable.has(name.replace(/\d+$/, ""));
  return code
    .replace(/^\}\)\((\w+) \|\| \{\}\);$/gm, "})({});") // An enum reads its own variable.
    .replace(/^var (\w+) = /gm, (line, name) => (isConstant(name) ? `const ${name} = ` : line))
    .replace(/^export \{\n([^}]*)\n\};/m, (_, list) => {
      const pairs = list.split(",").map((item) => item.trim().split(" as "));
      const changing = pairs.find(([name]) => !isConstant(name));
      if (changing) throw new Error(`${changing[0]} is exported, so it must not be a let`);
      const copies = pairs.map(([name], i) => `$${i} = ${name}`);
      const names = pairs.map(([name, alias = name], i) => `$${i} as ${alias}`);
      return `const ${copies.join(", ")};\nexport { ${names.join(", ")} };`;
    });
}
