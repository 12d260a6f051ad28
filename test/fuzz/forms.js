// The forms of generated programs. In each, `$N` stands for an expression of the type N, and `#` for
// a fresh name: `#N` declares one of the type N for the rest of the form, and `#` repeats the last.

const forms = (text) => text.trim().split(/\s*\n\s*|\s+¦\s+/);

/** Types: Number, Bool, String, Array, Record, Map, Tuple, Point, Enum, Function, Integer, Vec, anY. */
export const LEAVES = {
  N: forms("0 ¦ 1 ¦ 2 ¦ 3 ¦ 7 ¦ (-1) ¦ 0.5 ¦ 2.25 ¦ 100 ¦ 0xffffffff ¦ 1e21 ¦ (-0) ¦ Math.PI"),
  B: forms("true ¦ false"),
  S: forms(
    `"" ¦ "a" ¦ "b" ¦ 'héllo 😀' ¦ "a,b,c" ¦ "__proto__" ¦ "12" ¦ "xy".repeat(70) ¦ ("xy".repeat(70) + "z")`,
  ),
  A: forms("[1, 2, 3] ¦ [4] ¦ [0.5, -2, 7, 7]"),
  R: forms(`({ a: 1, b: "x" }) ¦ ({ b: "y", a: 2.5, c: null })`),
  M: forms(`Map() ¦ Map([("a", 1), (2, 3)])`),
  T: forms(`(1, "t")`),
  P: forms("Point(1, 2) ¦ Point(0.5)"),
  E: forms("Shape.Empty ¦ Shape.Circle(2)"),
  F: forms("(x => x + 1) ¦ Math.abs ¦ Point(1, 2).scaled"),
  I: forms("0n ¦ 3n ¦ 18446744073709551616n"),
  V: forms("Vec(1, 2)"),
  Y: forms(
    `null ¦ Number ¦ Bytes([1, 2]) ¦ Date("2026-01-31") ¦ Set([1, (2, 3)]) ¦ (0..3) ¦ Error("e")`,
  ),
};

export const EXPRESSIONS = {
  N: forms(`
    ($N + $N) ¦ ($N - $N) ¦ ($N * $N) ¦ ($N / $N) ¦ ($N % $N) ¦ ($N ** 2) ¦ (-$N) ¦ ($N + $N * $N - 1)
    ($K & $K) ¦ ($K | $K) ¦ ($K ^ $K) ¦ ($K << $k) ¦ ($K >> $k) ¦ ($K * 65537 & 0xffffffff) ¦ ($K >> 31)
    $A.length ¦ $S.length ¦ $A[0] ¦ $A.sum() ¦ $R.a ¦ $R["a"] ¦ $T[0] ¦ $P.x ¦ $P.norm() ¦ $E.area() ¦ $F($N) ¦ $M.size
    ($M[$Y] ?? $N) ¦ ($M.get($S) ?? 0) ¦ ($R?.c ?? $N) ¦ ($A.at($k) ?? 0) ¦ ($A.max() ?? 0) ¦ $A.indexOf($N) ¦ $S.indexOf($S)
    Math.floor($N) ¦ Math.max($N, $N) ¦ Math.min(...$A) ¦ Math.sqrt($N) ¦ Math.random() ¦ Number($I) ¦ hash($T)
    $A.reduce(‹(#N, #N) => $N›, $N) ¦ lazy(() => $N).force() ¦ add($N) ¦ add($N, $N) ¦ total($N, ...$A) ¦ count($k) ¦ $P[$k]
    match $E { ‹Shape.Circle(#N) if $B => $N›, ‹Shape.Rect(#N, _) => $N›, Shape.Empty => 0, _ => $N }
    match $Y { 0 | 1 => 1, 2..5 => 2, null => 3, ‹#N: Number => $N›, _: String => 4, _ => $N }
    match $A { [] => 0, ‹[#N] => $N›, [#N, ...#A] => $N }
    match $R { { a: 1 } => 1, { a: #N, b: #S } => $N }
    match $P { Point(0, #N) | Point(#, 2) => $N, _ => 1 }
    ($A.find(#N => $B) ?? 0) ¦ $A.findIndex((#N, #N) => $B) ¦ $A.reduce(add, $N) ¦ $F($F($N)) ¦ (clone($A).pop() ?? 0) ¦ $S.charCodeAt($k)
    ({ n: $N, get: ‹fn(#N) { self.n + # }› }).get($N)
  `),
  B: forms(`
    ($N < $N) ¦ ($N <= $N) ¦ ($N > $N) ¦ ($N >= $N) ¦ ($N == $N) ¦ ($Y == $Y) ¦ ($Y != null) ¦ ($S == $S) ¦ ($S < $S) ¦ ($I < $N)
    ($B && $B) ¦ ($B || $B) ¦ (!$B) ¦ ($N < $N && $N != 2 || $B) ¦ ($N in $A) ¦ ($S in $R) ¦ ($S in $S) ¦ ($N in 0..5) ¦ ($A < $A)
    ($Y is Number) ¦ ($Y is Point) ¦ ($Y is Numeric) ¦ ($Y is Array) ¦ ($P < $P) ¦ ($E == $E) ¦ $A.some(#N => $B) ¦ $M.has($T)
    ($Y is String) ¦ ($Y in $M) ¦ ($S >= $S) ¦ $A.every(#N => $B) ¦ ($E == Shape.Empty) ¦ (Shape.Empty != $Y)
  `),
  S: forms(`
    ($S + $S) ¦ \`\${$Y}\` ¦ \`<\${$N}|\${$S}>\` ¦ String($Y) ¦ debug($Y) ¦ $R.b ¦ $T[1] ¦ $S.slice($k) ¦ $S.toUpperCase()
    $A.join($S) ¦ $S.replaceAll("a", $S) ¦ $S.padStart(5) ¦ $N.toFixed(2) ¦ JSON.stringify($R) ¦ typeOf($Y).name ¦ ($S + "!")[0]
  `),
  A: forms(`
    [$N] ¦ [$N, $N, $N] ¦ [...$A, $N] ¦ $A.map(#N => $N) ¦ $A.map($F) ¦ $A.filter(#N => $B) ¦ $A.concat($A) ¦ $A[0..1]
    clone($A) ¦ $A.toSorted() ¦ $A.sortBy($F) ¦ Array.filled(1 + $k, $N) ¦ (0..=$k).map($F) ¦ $A.map((#N, #N) => $N)
  `),
  R: forms(
    `({ a: $N, b: $S }) ¦ ({ ...$R, a: $N }) ¦ ({ b: $S, a: $N, d: $Y }) ¦ clone($R) ¦ JSON.parse(JSON.stringify({ a: 1, b: $S }))`,
  ),
  M: forms("Map([($T, $N), ($S, $N)]) ¦ clone($M) ¦ $M.set($N, $N)"),
  T: forms("($N, $S)"),
  P: forms("Point($N, $N) ¦ Point($N) ¦ ($P + $P) ¦ ($P + $N) ¦ ($N * $P) ¦ (-$P) ¦ clone($P)"),
  E: forms("Shape.Circle($N) ¦ Shape.Rect($N, $N)"),
  F: forms(
    "(#N => $N) ¦ (fn(#N, #N = 2) { $N }) ¦ $P.scaled ¦ ((#N: Number) -> Number => $N) ¦ add ¦ counter()",
  ),
  I: forms("($I + $I) ¦ ($I * $K) ¦ ($I / 3n) ¦ ($I >> $k) ¦ BigInt($K) ¦ (-$I)"),
  V: forms("Vec($N, $N) ¦ ($V + $V) ¦ ($V * $N) ¦ ($N * $V)"),
  Y: forms(
    "freeze(clone($A)) ¦ [$Y, $Y] ¦ ($Y, $Y) ¦ ({ inner: $Y }) ¦ $A.groupBy($F) ¦ $Y?.a ¦ $S.split($S) ¦ Set($A)",
  ),
};

/** These give whatever type `$X` is. */
export const GENERIC = forms(`
  ($B ? $X : $X) ¦ (if $B { @ ; $X } else if $B { $X } else { $X }) ¦ (try { @ ; $X } catch #Y { $X })
  (() => $X)() ¦ (null ?? $X) ¦ (fn() { @ ; if $B { return $X } ; $X })()
`);

export const HOST_EXPRESSIONS = {
  N: forms(
    "$V.x ¦ $V.dot($V) ¦ $V[$k] ¦ half($N) ¦ twice($F, $N) ¦ config.a ¦ config.list[1] ¦ config.list.sum()",
  ),
  B: forms(
    "($V == $V) ¦ ($V < $V) ¦ ($V != null) ¦ (config == null) ¦ ((config ?? 1)?.a == 3) ¦ (-$V >= $V) ¦ ($N in $V)",
  ),
  S: forms("config.b ¦ String($V)"),
};

/** `@` is more statements, `@@` those of a loop, and `%N` a variable that may be assigned. */
export const STATEMENTS = forms(`
  print($Y) ¦ print($N, $S) ¦ print($B) ¦ %N = $N ¦ %N += $N ¦ %N *= $N ¦ %N -= 1 ¦ %S += $S ¦ %P += $P ¦ %Y = $Y ¦ %A = $A
  %R.a += $N ¦ $R.a = $N ¦ %R.e = $Y ¦ %R[$S] = $N ¦ %A[0] = $N ¦ %A[0] -= $N ¦ %A.push($N) ¦ %P.x += $N ¦ %P.y = $N ¦ %M[$T] = $N
  $A.forEach(#N => { @ }) ¦ { const items = clone($A) ; print(items.map(‹#N => { items.pop() ; $N }›)) }
  %M.delete("a") ¦ %A.sort() ¦ Record.remove(%R, "c") ¦ defer print($N) ¦ defer { %N += 1 } ¦ { print(0) ; @ }
  if $B { @ } ¦ if $B { @ } else { @ } ¦ try { @ } catch #Y { print(#) } ¦ try { @ ; throw $Y } catch { @ }
  for #N in 0..$k { @@ } ¦ for #N in 1..=5 { @@ } ¦ { const items = clone($A) ; for #N in items { @@ } } ¦ for #S in "aé😀" { @@ } ¦ for (_, _) in clone($M) { @@ } ¦ for (#Y, #Y) in Map([(1, 2), (3n, 4)]) { @@ }
  for (_, _) in $R { @@ } ¦ { let #N = 0 ; while # < 4 { # += 1 ; @@ } } ¦ { let #N = 0 ; loop { # += 1 ; if # > 3 { break } ; @@ } }
  match $T { ‹(1, #S) => { print(1) ; @ }›, _ => print(2) }
`);

export const HOST_STATEMENTS = forms(
  "%V += $V ¦ %V -= $V ¦ %V.x += $N ¦ for #N in Vec(3, 4) { @@ }",
);

/** Declarations, whose names last to the end of the block. */
export const DECLARATIONS = forms(`
  let (#N, #S) = $T ¦ let [#N, ...#A] = $A ¦ let { a: #N } = $R ¦ const Point(#N, #N) = $P ¦ let #N: Number = $N
`);

/** Each fails, or is likely to. */
export const FAULTS = forms(`
  print($Y + $Y) ¦ print($Y.nope) ¦ print($A[$N]) ¦ $Y($Y) ¦ throw $Y ¦ if $Y { print(1) } ¦ print($N & $N) ¦ print($I / 0n) ¦ add()
  freeze(%A).push(1) ¦ %P.x = $Y ¦ print(match $N { 1 => 1 }) ¦ print($Y < $Y) ¦ for _ in $Y { print(1) } ¦ print(-$Y, !$Y)
  { print(early) ; let early = 1 } ¦ print(Number($S)) ¦ count(1e9) ¦ loop { %N += 1 } ¦ print($Y && $Y) ¦ print(Point($Y)) ¦ assert($B)
  print($A.filter(#N => $Y)) ¦ print([$Y].map(x => x.norm())) ¦ print([$Y].map((x: Number) => x))
`);

export const PRELUDE = `struct Point {
  x: Number
  y = x + 1
  fn norm() { self.x * self.x + self.y * self.y }
  fn scaled(k) { self.x * k }
  op add(rhs: Point) { Point(self.x + rhs.x, self.y + rhs.y) }
  op add(k: Number) { Point(self.x + k, self.y) }
  op reflected mul(k: Number) { Point(self.x * k, self.y * k) }
  op neg() { -1 * self }
  op index(i) { i == 0 ? self.x : self.y }
  op ord(rhs: Point) { self.norm() - rhs.norm() }
}
enum Shape {
  Circle(r), Rect(w, h), Empty
  fn area() { match self { Shape.Circle(r) => 3 * r * r, Shape.Rect(w, h) => w * h, _ => 0 } }
}
fn add(a, b = 10) { a + b }
fn total(...all) { all.sum() }
fn count(n) { n <= 0 ? 0 : 1 + count(n - 1) }
fn counter() { let n = 0; step => { n += step; n } }`;
