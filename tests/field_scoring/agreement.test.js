// The tablet's arithmetic against the server's, on the same surveys.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { join, resolve } from "node:path";
import { suite, test } from "node:test";
import { promisify } from "node:util";

import { searchText, searchWords } from "../../static/field/data/search.js";
import { assess, confidence } from "../../static/field/scoring/index.js";
import { pushoverNeeds } from "../../static/field/scoring/pushover-inputs.js";
import { derivedMode, sectionFault } from "../../static/field/scoring/section.js";

const ROOT = resolve(import.meta.dirname, "../..");
const { QUAKETAG_REFERENCE_DATA: REFERENCE_DATA, QUAKETAG_TEST_NO_SKIPS: NO_SKIPS } = process.env;
const FIGURES = {
  r_index: ["value", "storey", "direction", "coverage", "damage_level", "upper_bound"],
  precise_r: ["value", "storey", "direction", "damage_level"],
  p25_bound: ["value", "band"],
  p25: ["value", "band", "p1", "p2", "p3", "p4", "p5", "p6", "p7", "alpha", "beta"],
};

/** What the function of this name in server_answers.py returns. */
async function askServer(...question) {
  const { stdout } = await promisify(execFile)(
    join(ROOT, ".venv/bin/python"),
    ["-m", "tests.field_scoring.server_answers", ...question],
    {
      cwd: ROOT,
      env: { ...process.env, DJANGO_SETTINGS_MODULE: "tests.settings" },
      maxBuffer: Infinity,
    },
  );
  return JSON.parse(stdout);
}

/** Calls `check` with both sides' answers, in a campaign whose options are the survey's. */
function compare({ definition, cases }, onTablet, check) {
  assert.ok(cases.length);
  for (const [index, { survey, options, server }] of cases.entries()) {
    try {
      check(onTablet(survey, { ...definition, options }), server, index);
    } catch (cause) {
      throw new Error(`The two sides differ on ${JSON.stringify(survey)}`, { cause });
    }
  }
}

const isClose = (a, b) =>
  [a, b].every(Number.isFinite) && Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));
const said = (findings) => findings.map(({ code, tag, message }) => [code, tag ?? null, message]);
const each = (items, key) => items.map((item) => item[key]);

function assertSameResult(tablet, server) {
  for (const key of ["tag", "damage_level", "policy", "access"]) {
    assert.deepEqual(tablet[key], server[key]);
  }
  for (const key of ["reasons", "warnings", "missing", "advice"]) {
    assert.deepEqual(said(tablet[key]), said(server[key]));
  }
  assert.deepEqual(each(tablet.missing, "fields"), each(server.missing, "fields"));
  for (const [method, names] of Object.entries(FIGURES)) {
    assert.equal(tablet[method] === null, server[method] === null, `Only one side has ${method}`);
    for (const name of server[method] ? names : []) {
      const [here, there] = [tablet[method][name], server[method][name]];
      assert.notEqual(there, undefined, `The server has no ${method}.${name}`);
      assert.ok(here === there || isClose(here, there), `${method}.${name}: ${here}, ${there}`);
    }
  }
}

suite("the tablet's scoring", { concurrency: 2 }, () => {
  for (const [policy, count] of Object.entries({ standard: 3000, strict: 1000, lenient: 1000 })) {
    test(`gives the server's result under the ${policy} policy`, async () => {
      const answers = await askServer("generated", policy, count);
      compare(answers, assess, assertSameResult);

      const seen = answers.cases.flatMap(({ server, options }) => [
        server.tag,
        options.reduction_table,
        ...Object.keys(FIGURES).filter((method) => server[method]),
      ]);
      const tables = Object.keys(answers.definition.rules.r_index.reduction_tables);
      for (const kind of [null, "green", "yellow", "red", ...Object.keys(FIGURES), ...tables]) {
        assert.ok(seen.filter((one) => one === kind).length >= 20, `Too few surveys have ${kind}`);
      }
    });
  }

  const skip = !REFERENCE_DATA && !NO_SKIPS && "QUAKETAG_REFERENCE_DATA is not set";
  test("agrees on the reference cases", { skip }, async () => {
    assert.ok(REFERENCE_DATA, "No test may be skipped here: set QUAKETAG_REFERENCE_DATA");
    const answers = await askServer("reference", resolve(REFERENCE_DATA, "cases/policy-2"));
    compare(answers, assess, (tablet, server, index) => {
      assertSameResult(tablet, server);
      if ("tag" in answers.expected[index]) assert.equal(tablet.tag, answers.expected[index].tag);
    });
  });

  test("lets the campaign's table rule over the survey's", async () => {
    const survey = {
      storeys: [{ level: 1, members: [{ kind: "column", count: 4, damage: "I" }] }],
      options: { reduction_table: "jbdpa_2001" },
    };
    const definition = await askServer("definition", "poegoeh_2012");
    assert.ok(isClose(assess(survey, definition).r_index.value, 90));
  });

  for (const policy of ["standard", "lenient"]) {
    test(`has the server's confidence under the ${policy} policy`, async () => {
      let flips = 0;
      compare(await askServer("confidence", policy), confidence, (tablet, server) => {
        const ofMembers = server.stricter.filter(({ params }) => "before" in params);
        assert.deepEqual(each(tablet.stricter, "message"), each(ofMembers, "message"));
        assert.equal(tablet.r_range?.message, server.r_range?.message);
        flips += ofMembers.length;
      });
      assert.ok(flips > 100);
    });
  }

  test("knows when the pushover has all it needs", async () => {
    const answers = await askServer("pushovers");
    compare(answers, pushoverNeeds, (needs, isScored) => assert.equal(!needs.length, isScored));
    assert.ok(answers.cases.filter(({ server }) => server).length >= 20);
  });

  test("refuses the same sections and derives the same modes", async () => {
    const { definition, cases } = await askServer("sections");
    for (const { member, fault, modes } of cases) {
      const derived = Object.keys(modes).map((axis) => [axis, derivedMode(member, axis)]);
      assert.deepEqual(
        { member, fault: sectionFault(member), modes: Object.fromEntries(derived) },
        { member, fault, modes },
      );
    }
    assert.deepEqual(
      new Set(cases.flatMap(({ fault }) => fault?.code ?? [])),
      new Set(Object.keys(definition.rules.section_faults)),
    );
    assert.deepEqual(
      new Set(cases.flatMap(({ modes }) => Object.values(modes))),
      new Set([null, "flexure", "flexure_shear", "shear"]),
    );
  });
});

test("the tablet's search reads addresses as the server's does", async () => {
  const cases = await askServer("searches");
  const onTablet = cases.map(([text]) => [text, searchText(text), searchWords(text).sort()]);
  assert.ok(cases.length > 50);
  assert.deepEqual(onTablet, cases);
});
