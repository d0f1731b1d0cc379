"""The page's head, with its style sheet."""

STYLE = """
body { font: 11pt/1.4 Georgia, serif; color: #1a1a1a; background: #fff; max-width: 56rem; margin: 2rem auto;
  padding: 0 1rem; overflow-wrap: anywhere; }
h1, h2, h3, table, summary, .by, .note, svg { font-family: "Helvetica Neue", Arial, sans-serif; }
h1 { font-size: 1.7em; margin: 0; } p { margin: .4em 0; } .by, .note { color: #555; font-size: .8em; }
h2 { font-size: 1.2em; border-bottom: 1px solid #999; margin: 1.1em 0 .3em; break-after: avoid; }
h3 { font-size: 1em; margin: .8em 0 .2em; break-after: avoid; }
table { border-collapse: collapse; font-size: .82em; line-height: 1.25; font-variant-numeric: tabular-nums;
  border-bottom: 1px solid; overflow-wrap: normal; }
caption { text-align: left; font-weight: bold; padding-bottom: .2em; min-width: 12em; }
thead { border-top: 1px solid; border-bottom: 1px solid; } tbody th { font-weight: normal; color: #555; }
td, th { padding: .1em .5em; text-align: right; } td { white-space: nowrap; }
tr, img, .table, .beside { break-inside: avoid; } .table.long, .beside:has(.long) { break-inside: auto; }
.table { display: inline-block; vertical-align: top; margin: .4em 1.4em .4em 0; max-width: 100%; overflow-x: auto; }
.table .note { width: 0; min-width: 100%; margin-bottom: 0; }
img { display: block; max-width: 100%; max-height: 22cm; margin: .4em auto; }
.beside { display: flex; flex-wrap: wrap; align-items: center; column-gap: 1em; }
.beside > img { width: 62%; min-width: min(100%, 22rem); object-fit: contain; margin: .2em 0; }
.beside > img.wide { width: 100%; } .beside > div { flex: 1 1 min-content; max-width: 100%; }
.beside .table { margin-right: .6em; }
pre { font-size: .8em; line-height: 1.3; background: #f4f4f4; padding: .7em; margin: .4em 0; white-space: pre-wrap; }
.caution { border: 2px solid #b3202c; padding: .3em .7em; font-weight: bold; break-after: avoid; }
.equation { text-align: center; font-style: italic; break-before: avoid; }
summary { font-size: .82em; font-weight: bold; cursor: pointer; padding: .2em 0; }
.whole { overflow-x: auto; } .whole caption { display: none; }
.whole tr > :first-child { position: sticky; left: 0; background: #fff; }
.whole th { scroll-margin-left: 9em; }
.sketch { position: sticky; top: 0; z-index: 1; display: flex; align-items: center; justify-content: center; gap: 1em;
  background: #fff; border-bottom: 1px solid #ddd; }
.sketch svg { max-width: 70%; max-height: 30vh; flex: none; color: #555; --lit: 0; --shown: 1; }
.sketch .note { max-width: 13em; } .crowded svg { --shown: 0; }
.sketch g > * { stroke: currentColor; fill: #fff; stroke-width: calc(1px + 2px * var(--lit)); }
.sketch g > path { stroke-width: calc(1.5px + 4.5px * var(--lit)); }
.sketch g > :not(path) { opacity: max(var(--shown), var(--lit)); } .sketch .support { fill: #bbb; }
.sketch g > text { stroke: none; fill: currentColor; font-size: 9px; text-anchor: middle; dominant-baseline: central; }
@media screen { .pointing th { scroll-margin-top: calc(30vh + 2em); }
  .pointing :is(td, th)[class]:is(:hover, :focus) { background: #fde3cf; } }
@page { margin: 15mm; }
@media print { body { font-size: 9.5pt; margin: 0; padding: 0; max-width: none; } .table { overflow: visible; }
  img { max-height: 9.5cm; } img.wide { max-height: 12cm; } .beside > img { min-width: 0; }
  .beside > img:not(.wide) { max-height: 7.8cm; }
  .sketch, .whole { display: none; } summary { list-style: none; font-weight: normal; padding: 0; }
  summary::after { content: " (not printed)"; color: #555; } pre.short { columns: 2; break-inside: avoid; }
  .lead { break-after: avoid; } }
"""
# The policy makes a browser refuse scripts and the network, should any text ever slip through unescaped.
OPENING = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<h1>{title}</h1>"""
