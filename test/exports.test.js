import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const root = new URL("../", import.meta.url);
const { exports } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));

/** Every name here is supported for good: add to it with care, and never take away. */
const SURFACE = {
  ".": {
    values: `Cell Hasher Instance Origin Program Prototype Runtime Script ScriptError Source
      TypeMatch defineConstant defineEffect defineFunction defineModule defineType
      matchType t`,
    types: `CompileOptions Component Declaration ErrorCode Given Hint HintLike Label Leak Limits
      Meta OperatorName Request RunAsyncOptions RunOptions RuntimeOptions ScriptErrorOptions
      SourceOptions Taken Tier TraceEntry TypeBuilder TypeKind Usage`,
  },
  "./testing": {
    values: `matchers runAnnotated`,
    types: `AnnotatedResult ExpectedFault ProtocellMatchers`,
  },
  "./sourcemap": {
    values: `emitModule remapError`,
    types: `EmittedModule SourceMap`,
  },
  "./storage": {
    values: `addressOf fromBlueprint inspectImage loadImage parseBlueprint saveImage
      toBlueprint`,
    types: `BlueprintParts ImageReport ImageShare LoadOptions`,
  },
  "./world": {
    values: `World WorldManager`,
    types: `Command EntityFilter EntityView Genesis Install JournalBlock Json Module
      SystemError`,
  },
  "./tooling": {
    values: `check describe format`,
    types: `CheckOptions DescribeOptions Diagnostic WarningCode`,
  },
  "./lsp": {
    values: `startLanguageServer`,
    types: `LanguageServerOptions`,
  },
};

const entries = Object.entries(exports).filter(([path]) => path !== "./package.json");

/** The names that an entry point's declarations export, each with the file that declares it. */
function declaredIn(types) {
  const text = readFileSync(new URL(types, root), "utf8");
  const passedOn = [...text.matchAll(/^export (?:type )?\{([^}]*)\} from "(.*)\.js"/gm)].flatMap(
    ([, list, from]) =>
      list
        .match(/\w+(?=\s*(,|$))/g)
        .map((name) => [name, new URL(`${from}.d.ts`, new URL(types, root))]),
  );
  const own = [
    ...text.matchAll(/^export (?:declare )?(?:function|const|class|interface|type) (\w+)/gm),
  ];
  return [...passedOn, ...own.map(([, name]) => [name, new URL(types, root)])];
}

test("the entry points are these", () => {
  expect(entries.map(([path]) => path)).toEqual(Object.keys(SURFACE));
});

test.each(entries)("%s exports just what it should", async (path, { types, default: file }) => {
  const values = Object.keys(await import(new URL(file, root)));
  const names = [...new Set(declaredIn(types).map(([name]) => name))];
  expect(values.sort()).toEqual(SURFACE[path].values.split(/\s+/).sort());
  expect(names.filter((name) => !values.includes(name)).sort()).toEqual(
    SURFACE[path].types.match(/\w+/g)?.sort() ?? [],
  );
});

test.each(entries)("each export of %s has a doc comment", (_, { types }) => {
  const bare = declaredIn(types).filter(([name, file]) => {
    const documented = new RegExp(
      `\\*/\\nexport (declare )?(function|const|class|interface|type) ${name}\\b`,
    );
    return !documented.test(readFileSync(file, "utf8"));
  });
  expect(bare.map(([name]) => name)).toEqual([]);
});
