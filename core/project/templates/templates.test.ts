import { expect, test } from "vitest";
import { parseScript } from "../../../grammars/madx/script";
import { analyse } from "../../../test/support/analysis";
import { fillTemplate } from "./fillTemplate";

const fill = (text, values = {}, others = {}) =>
  fillTemplate("job.j2", parseScript(text), values, (name) => others[name]);
const withValues = (text, templateValues) => analyse(text, { "madx.json": JSON.stringify({ templateValues }) });
const marked = ({ findings }) =>
  findings.map(({ code, place: { file, start, end } }) => [
    code,
    file.positionAt(start).line,
    file.text.slice(start, end),
  ]);

test.each([
  ["{{ 7 * 3 // 2 }} {{ 2 * 5 % 3 }} {{ -1 % 3 }} {{ 2 ** 3 }} {{ 'a' ~ 1 }}", "10 1 2 8 a1"],
  ["{% for a, b in {'x': 1, 'y': 2}.items() %}{{ a }}={{ b }}{{ ',' if not loop.last }}{% endfor %}", "x=1,y=2"],
  ["{% for i in [] %}a{% else %}b{% endfor %}{% if [] %}c{% elif 2 in [1, 2] %}d{% endif %}", "bd"],
  ["{% set l = [3, 1, 2] %}{{ l[1:] | join('+') }} {{ l[-1] }} {{ l | sort | first }} {{ l | length }}", "1+2 2 1 3"],
  ["{% macro q(n, l=1) %}q{{ n }}:{{ l }};{% endmacro %}{{ q(1) }}{{ q(2, l=3) }}", "q1:1;q2:3;"],
  ["{{ u | default(4) }}{% if u is not defined %} none{% endif %} {{ 1.256 | round(2) }}", "4 none 1.26"],
  ["{% raw %}{{ a }}{% endraw %}{% filter upper %}b{% endfilter %}{% set c %}d{% endset %}{{ c }}", "{{ a }}Bd"],
  ["{% include 'part' %}{% from 'lib' import m as n %}{{ n() }}{% import 'lib' as l %}{{ l.m() }}", "2mm"],
  ["{% extends 'base' %}{% block b %}new{% endblock %}", "<new>"],
])("Jinja gives for %s", (template, text) => {
  const others = {
    part: "{{ 1 + 1 }}",
    lib: "{% macro m() %}m{% endmacro %}",
    base: "<{% block b %}old{% endblock %}>",
  };
  expect(fill(template, {}, others)).toMatchObject({ text, missing: [], failure: undefined });
});

test.each([
  `{{ range.constructor("globalThis.reached = 1")() }}`,
  `{{ "".constructor.constructor("globalThis.reached = 1")() }}`,
  `{{ "globalThis.reached = 1" | constructor }}`,
  "{% for i in range(10 ** 12) %}{% endfor %}",
  "{% for i in range(10000) %}{% for j in range(10000) %}{% endfor %}{% endfor %}",
  "{% set a = 'aa' %}{% for i in range(99) %}{% set a = a ~ a %}{% endfor %}",
  "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}",
])("a template executes no code and comes to an end: %s", (template) => {
  expect([fill(template).failure, globalThis.reached]).toEqual([expect.any(String), undefined]);
});

test("the model takes the loops and branches of a Jinja template, and findings stand in the template", () => {
  const job = `{% for i in range(n) -%}
  k{{ i }} = {{ i * step }};
  q{{ i }}: quadrupole, l=1, k1=k{{ i }} + typo;
{% endfor %}
{% if n > 5 %}b = 1;{% else %}b = 2; c = {{ n }} + nosuch;{% endif %}
`;
  const analysis = withValues(job, { n: 3, step: 0.5 });
  expect(["k0", "k2", "b"].map(analysis.value)).toEqual([0, 1, 2]);
  expect(marked(analysis)).toEqual([
    ["undefined-name", 2, "typo"],
    ["undefined-name", 4, "nosuch"],
  ]);
});

test("a template for str.format has its braces made single, with values or without", () => {
  const job = "k = {kq};\nif (1 > 0) {{ a = 1; b = k + nosuch; }}\nm: multipole, knl={{0, {kq}}};\n";
  const [filled, unfilled] = [withValues(job, { kq: 0.25 }), analyse(job)];
  expect([filled.value("b"), unfilled.value("a")]).toEqual([0.25, 1]);
  for (const analysis of [filled, unfilled]) expect(marked(analysis)).toEqual([["undefined-name", 1, "nosuch"]]);
});

test("a condition whose value is missing gives neither a value nor a finding", () => {
  const analysis = analyse("{% if fast %}\na = 1;\n{% else %}\na = 2;\n{% endif %}\nb = a;\n");
  expect([analysis.value("b"), marked(analysis)]).toEqual([null, []]);
});
