"""The style sheet of the report and of results in a notebook."""

import re

PAGE = """
body { margin: 0; background: #f5f6f8 }
main.searcher { max-width: 1100px; margin: auto; padding: 32px 20px 64px }
"""
_ROOT = """
.searcher { --ink: #1d2430; --faint: #5c6675; --rule: #dfe3e9; color-scheme: light; color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
div.searcher { padding: 4px 10px; border-radius: 6px; background: #fff }
"""
_INSIDE = """
* { box-sizing: border-box }
h1 { margin: 0; font-size: 30px; letter-spacing: -.02em }
h2 { margin: 36px 0 12px; font-size: 21px }
h3 { margin: 0; font-size: 18px }
h4 { margin: 20px 0 6px; font-size: 15px }
p { margin: 6px 0 }
a { color: #1f5fae; text-decoration: none }
a:hover { text-decoration: underline }
small, summary, .terms, .aside { color: var(--faint); font-size: 13px; font-weight: 400 }
summary { cursor: pointer }
pre, code { font: 13px/1.45 ui-monospace, monospace }
pre { margin: 10px 0 6px; padding: 9px 12px; border-radius: 6px; background: #f1f3f6; white-space: pre-wrap }
section, .overview { border: 1px solid var(--rule); border-radius: 10px; background: #fff }
section { margin: 16px 0; padding: 20px 24px }
section.unfinished { border: 2px dashed #d9a021 }
header { display: flex; flex-wrap: wrap; gap: 4px 16px; justify-content: space-between }

.good { --strong: #17663c; --soft: #e0f3e8 }
.bad { --strong: #b3261e; --soft: #fce6e4 }
.alarm { --strong: #fff; --soft: #a11a13 }
.open { --strong: #7a5200; --soft: #fff1cc }
.idle { --strong: #465061; --soft: #e6e9ee }
.badge, .note, .tiles div { background: var(--soft); color: var(--strong) }
.badge { margin-right: 4px; padding: 2px 10px; border-radius: 12px; font-size: 13px; font-weight: 600;
  white-space: nowrap; display: inline-block }
.note { padding: 8px 12px; border-radius: 6px }
.tiles { display: flex; flex-wrap: wrap; gap: 12px; margin: 20px 0 14px }
.tiles div { min-width: 130px; padding: 10px 16px; border-radius: 10px }
.tiles b { display: block; font-size: 26px; line-height: 1.2 }

.scroll { max-width: 100%; overflow-x: auto }
table { border-spacing: 0; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 9px; text-align: left; white-space: nowrap; vertical-align: middle; color: var(--ink) }
tr { background: none }
.count { text-align: right }
.facts :is(th, td) { border: 0; padding: 1px 12px 1px 0; white-space: normal; vertical-align: top }
.facts th { white-space: nowrap }
.indented { margin-left: 16px }
th { color: var(--faint); font-weight: 600 }
td { border-top: 1px solid var(--rule) }
tr.unfinished { background: repeating-linear-gradient(135deg, #fff1cc 0 6px, #fffaf0 6px 12px) }
.overview { overflow: hidden }
.overview table { width: 100%; font-size: 14px }
.overview :is(th, td) { padding: 5px 12px }
.overview :is(th, td):nth-child(-n+4) { min-width: 100px; white-space: normal }

figure { margin: 0; break-inside: avoid }
figcaption { color: var(--faint); font-size: 12px }
.chart { margin: 10px 0; max-width: 460px }
.chart figcaption { text-align: center }
.chart span { display: inline-block; margin: 0 7px }
.chart text { fill: var(--faint); font-size: 11px }
.grid { stroke: #eaedf1 }
.zero { stroke: #7b8594 }
.tightest { color: #1f5fae }
.equality { color: #1d8a50 }
.counterexample { color: #c9342b }
.chart polyline { fill: none; stroke: currentColor; stroke-width: 1.3; opacity: .55 }
.chart circle { fill: currentColor; stroke: currentColor; stroke-width: 1.4 }
.chart .hollow { fill: #fff }
rect.unfinished { fill: #fff1cc }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(180px, 1fr)); gap: 10px }
.card { padding: 8px; border: 1px solid var(--rule); border-radius: 8px; text-align: center }
.card svg { max-width: 100%; height: auto }
.card :is(b, span) { display: block }
.card :is(b, code) { color: var(--ink) }
"""
STYLE = _ROOT + re.sub(r"(?m)^(\S.*?) \{", r".searcher :is(\1) {", _INSIDE)
"""It touches nothing else in a notebook."""
