const SHARED = "let a = [1]; for i in 0..60 { a = [a, a] }";
const BIG = 'const big = "x".repeat(10_000_000)';
const HUGE = "const n = (1n << 1_000_000n) - 1n";

/** Scripts that would never end, or would take all memory, by what they abuse. */
export const runaways = {
  "an empty loop": "loop {}",
  "a counted loop": "for i in 0..1e15 {}",
  "endless recursion": "fn f() { 1 + f() }; f()",
  "recursion that branches": "fn f(n) { n > 900 ? 0 : f(n + 1) + f(n + 1) }; f(0)",
  "recursion through a built-in": "fn f(x) { [x].map(f) }; f(1)",
  "recursion through an operator": "struct A { op display() { `${self}` } }; print(A())",
  "recursion that catches": "fn f() { try { f() } catch { f() } }; f()",
  "recursion that defers": "fn f() { defer f(); f() }; f()",
  "async recursion": "async fn f() { await null; f(); f() }; f()",
  "endless waiting": "loop { await null }",
  "a chain of tasks": "async fn f(t) { await t; 1 }; let t = f(0); loop { t = f(t) }",
  throwing: "loop { try { throw 1 } catch {} }",
  "throwing from far down":
    "fn f(n) { n == 0 ? throw 1 : f(n - 1) }; loop { try { f(900) } catch {} }",
  faulting: "loop { try { null.x } catch e {} }",
  "faulting with suggestions":
    "const r = {}; for i in 0..900 { r[`a_rather_long_field_name_${i}`] = i }; loop { try { r.a_rather_long_field_nbme_x } catch {} }",
  "faulting on overloads": "loop { try { Number([]) } catch {} }",
  "keeping errors": "const all = []; loop { try { 1 + null } catch e { all.push(e) } }",
  printing: "loop { print(1) }",
  pushing: "const xs = []; loop { xs.push(0.5) }",
  "pushing while looping": "const xs = [1]; for x in xs { xs.push(x) }",
  "small arrays": "const xs = []; loop { const x = [1, 2]; x.push(3); xs.push(x) }",
  "small records": "let r = null; loop { r = { a: 0.5, b: 1.5, r } }",
  "small dictionaries": 'const xs = []; loop { const r = {}; r["k"] = 1; xs.push(r) }',
  "records that grow in every order": `const xs = []; loop { const r = {}; for i in 0..24 { match Math.floor(Math.random() * 24) { ${Array.from({ length: 24 }, (_, i) => `${i} => r.f${i} = 1`).join(", ")} } }; xs.push(r) }`,
  "small maps": "const xs = []; loop { xs.push(Map()) }",
  "small bytes": "const xs = []; loop { xs.push(Bytes(1)) }",
  closures: "let f = () => 1; loop { const g = f; f = () => g() }",
  types: "const xs = []; loop { struct A { x }; xs.push(A) }",
  "map entries": "const m = Map(); for i in 0..1e12 { m[i * 1.5] = i }",
  "tuple keys": "const m = Set(); for i in 0..1e12 { m.add((i, i)) }",
  "keys that collide":
    "struct K { n, op hash() { 1 } }; const s = Set(); for i in 0..1e9 { s.add(K(i)) }",
  "long keys":
    'const s = Set(); const p = "x".repeat(17000); for i in 0..1e9 { s.add(p + String(1e6 + i)) }',
  "long field names":
    'const r = {}; const p = "x".repeat(17000); for i in 0..1e9 { r[p + String(1e6 + i)] = 1 }',
  "BigInt keys": "const s = Set(); let k = 1n; loop { k += 1n << 64n; s.add(k) }",
  "made-up field names": "const r = {}; for i in 0..1e12 { r[`k${i}`] = i }",
  "the first of a shrinking map":
    "const m = Map(); for i in 0..1e6 { m[i] = i }; for i in 1e6..1e12 { for (k, _) in m { m.delete(k); break }; m[i] = i }",
  "doubling text": 'let s = "x"; loop { s += s }',
  "growing text": 'let s = ""; loop { s += "x" }',
  "short texts":
    'const xs = []; const p = "é😀".repeat(40); loop { const s = p + "x"; s[0]; xs.push(s) }',
  "reading fresh joins": `${BIG}; const xs = []; loop { const s = big + "y"; s[5]; xs.push(s) }`,
  "comparing long texts": `${BIG}; const other = "x".repeat(10_000_000); loop { big == other }`,
  searching: `${BIG}; const part = "x".repeat(2000) + "y" + "x".repeat(2000); loop { big.includes(part) }`,
  "searching for two letters": `${BIG}; loop { big.indexOf("xy") }`,
  "searching backwards": `${BIG}; loop { big.lastIndexOf("xxxy") }`,
  splitting: `${BIG}; loop { big.split("x") }`,
  replacing: `${BIG}; big.replaceAll("x", "$\`")`,
  "changing case": 'const s = "ß".repeat(1e6); loop { s.toUpperCase() }',
  padding: '"".padStart(1e12)',
  repeating: '"ab".repeat(1e15)',
  "reading numbers": 'const s = "1".repeat(1e6); loop { Number(s) }',
  "writing numbers":
    "let x = 0.1; loop { x *= 1.0000001; String(x); x.toFixed(100); x.toString(3) }",
  templates: "let x = 0.1; loop { x *= 1.0000001; `${x}${x}${x}` == null }",
  filling: "Array.filled(1e12, 0)",
  "spreading a range": "[...0..1e12]",
  spreading: "let xs = [1]; loop { xs = [...xs, ...xs] }",
  "spreading arguments": "const xs = Array.filled(30000, 1); loop { Math.max(...xs) }",
  "spreading records": "const r = {}; for i in 0..10000 { r[`k${i}`] = i }; loop { ({ ...r }) }",
  "summing a range": "(0..1e15).sum()",
  shifting: "const xs = Array.filled(1e6, [1]); loop { xs.push(xs.shift()) }",
  unshifting: "const xs = Array.filled(1e6, [1]); loop { xs.unshift(xs.pop()) }",
  sorting: "const xs = (0..1e5).map(_ => String(Math.random())); loop { xs.toSorted() }",
  "sorting tuples": "const xs = (0..1e4).map(_ => (1, Math.random())); loop { xs.sortBy(x => x) }",
  "looking through records":
    "const xs = (0..1e5).map(i => ({ i })); loop { xs.includes({ i: -1 }) }",
  joining: "const xs = Array.filled(1e6, true); loop { xs.join() }",
  cloning: "const xs = (0..1e5).map(i => ({ i, l: [i] })); loop { clone(xs) }",
  "freezing tuples": "let t = (1,); for i in 0..1e5 { t = (t,) }; loop { freeze(t) }",
  "comparing shared parts": `${SHARED}; a == clone(a)`,
  "ordering shared parts": `${SHARED}; a < clone(a)`,
  "hashing shared parts": `${SHARED}; hash(freeze(a))`,
  "showing shared parts": `${SHARED}; debug(a)`,
  "throwing shared parts": `${SHARED}; throw a`,
  "JSON of shared parts": `${SHARED}; JSON.stringify(a)`,
  "flattening shared parts": `${SHARED}; a.flat(100)`,
  "comparing shared records":
    "let a = { x: 1 }; for i in 0..60 { a = { l: a, r: a } }; a == clone(a)",
  "comparing deep data":
    "let a = [1]; for i in 0..900 { a = [a] }; const b = clone(a); loop { a == b }",
  "reading JSON":
    'const s = "[" + "{\\"a\\":[]},".repeat(1e6) + "1]"; const xs = []; loop { xs.push(JSON.parse(s)) }',
  "BigInt squares": `${HUGE}; const h = n >> 500_001n; loop { h * h }`,
  "BigInt division": `${HUGE}; const h = n >> 500_001n; loop { n / h }`,
  "BigInt powers": "loop { 3n ** 600_000n }",
  "BigInt digits": `${HUGE}; loop { String(n) }`,
  "BigInt from digits": 'const s = "9".repeat(300_000); loop { BigInt(s) }',
  "BigInt comparisons": `${HUGE}; const m = n - 1n; loop { n == m; n < m }`,
  "small BigInts": "let n = 0n; loop { n = (n + 3n) % 7n }",
  "wide bits": "let n = 1 << 40; loop { n = n ^ n >> 3 | 1 << 45 }",
  dates: 'loop { Date("2026-01-31").toISOString() }',
  characters: `${BIG}; loop { for c in big {} }`,
  "operators with no fast path":
    "const a = Date(1); const b = Date(2); loop { a < b; a == b; a is Date; 1 in 0..3 }",
  "optional arguments":
    'const s = "abc"; loop { s.charAt(null); s.at(1); s.startsWith("a", null) }',
  "bound methods": "const xs = [1]; loop { const f = xs.at; f(0) }",
  patterns:
    "const r = Date(0); loop { match r { 1..3 | [] | { a } | (_, _) | _: Map => 1, _ => 2 } }".replace(
      "{ a }",
      "{ a: _ }",
    ),
  "functions as a result": "(0..5e6).map(i => () => i)",
  "a large frame": `fn f(n) { if n < 0 { ${Array.from({ length: 5000 }, (_, i) => `let v${i} = n`).join("; ")} } }; loop { f(1) }`,
};
