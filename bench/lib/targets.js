import { round } from "./table.js";

/** The project's goals for speed, as rows of a table, each a ratio within this one run. */
export function targets(times, programs, mean) {
  const slower = (name, than, engine = "protocell") => times[name][engine] / times[name][than];
  const worst = programs.reduce((a, b) => (slower(a, "js") > slower(b, "js") ? a : b));
  const atMost = (work, most, ratio, of) => [
    work,
    `${round(most)}× ${of}`,
    round(ratio, "×"),
    ratio <= most ? "yes" : "**no**",
  ];
  return [
    ["Time taken by", "Goal: at most", "Measured", "Met"],
    atMost("Programs, geometric mean", 2, mean("protocell"), "JavaScript"),
    atMost(`The worst program (${worst})`, 4, slower(worst, "js"), "JavaScript"),
    atMost("Programs, interpreted", 1, mean("protocell-interpreted") / mean("quickjs"), "QuickJS"),
    atMost("Calling a host function", 1 / 50, slower("hostcall", "fengari"), "fengari"),
    atMost("`p + v * dt` on a host class", 2.5, slower("hostvec", "js"), "JavaScript"),
    atMost("A one-line rule", 1 / 3, slower("rule", "filtrex"), "filtrex"),
    atMost("The same, interpreted", 1, slower("rule", "cel-js", "protocell-interpreted"), "cel-js"),
    atMost("New Runtime, compile and run", 1, slower("context", "sval"), "sval"),
    atMost("The same, after 4 s of doing so", 1, slower("warm context", "sval"), "sval"),
    atMost("Import and first result", 1, slower("cold", "cel-js"), "cel-js"),
  ];
}
