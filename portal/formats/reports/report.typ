// The page of every report. Its text arrives as JSON strings, which Typst never reads as markup.
#let report = json(bytes(sys.inputs.report))

#let accent = rgb("#1f3f5f")
#let muted = luma(90)
#let tint = rgb("#eef2f6")
#let hairline = 0.3pt + luma(205)
// A table with more columns than this turns its pages sideways.
#let most-upright-columns = 9

// A name with no spaces in it must still fit its cell.
#let fitted(words) = words.replace(regex("\S{24,}"), found => found.text.clusters().join(sym.zws))

#set document(title: report.title + " · " + report.subtitle)
#set text(font: "Libertinus Serif", size: 10pt, lang: report.language, number-width: "tabular", ligatures: false)
#set page(
  paper: "a4",
  margin: (x: 17mm, top: 18mm, bottom: 20mm),
  footer: context text(8pt, muted, grid(
    columns: (1fr, auto),
    gutter: 2em,
    fitted(report.subtitle), counter(page).display("1 / 1", both: true),
  )),
)
#show heading: set text(11.5pt, accent)
#show heading: set block(above: 1.7em, below: 0.8em)

#let facts(group) = grid(
  columns: (auto, 1fr),
  column-gutter: 1em,
  row-gutter: 0.65em,
  ..group.map(((label, value)) => (text(muted, label), fitted(value))).flatten(),
)

#let totals(amounts) = block(fill: tint, inset: (x: 9pt, y: 6pt), radius: 2pt, breakable: false, {
  show grid.cell.where(y: amounts.len() - 1): strong
  grid(
    columns: (1fr, auto),
    align: (left, right),
    inset: (y: 3.5pt),
    stroke: (_, y) => if y > 0 and y == amounts.len() - 1 { (top: 0.5pt + accent) },
    ..amounts.flatten(),
  )
})

#let is-wide(content) = content.columns.len() > most-upright-columns and content.rows != ()

#let listing(content) = {
  heading(content.title)
  if content.remark != none { block(sticky: content.rows != (), text(9pt, muted, emph(content.remark))) }
  if content.rows == () { return }
  set text(if is-wide(content) { 8pt } else { 9pt })
  set par(leading: 0.45em)
  // Text takes the room that it needs, and the figures share the rest. If they are many, all take their own.
  let width(column) = if column.right and not is-wide(content) { 1fr } else { auto }
  let laid-out(columns) = table(
    columns: columns,
    align: (x, y) => (if content.columns.at(x).right { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: (x: 4pt, y: 3.6pt),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + accent } else { hairline }),
    fill: (_, y) => if y == 0 { tint },
    table.header(..content.columns.map(column => text(accent, strong(column.title)))),
    ..content.rows.flatten().map(fitted),
    ..if content.total != none {
      (table.footer(repeat: false, table.hline(stroke: 0.6pt + accent), ..content.total.map(strong)),)
    },
  )
  laid-out(content.columns.map(width))
}

#block(below: 0.9em, text(18pt, accent, strong(report.title)))
#block(below: 0.9em, text(11.5pt, fitted(report.subtitle)))
#line(length: 100%, stroke: 0.8pt + accent)
#v(0.2em)
#grid(columns: (1fr, 1fr), column-gutter: 9mm, row-gutter: 1.6em, ..report.facts.map(facts))
#v(0.7em)
#grid(
  columns: (1fr, 1fr),
  column-gutter: 9mm,
  text(8.5pt, muted, report.remarks.map(par).join()), totals(report.totals),
)

#let first-wide = report.tables.position(is-wide)
#for content in report.tables.slice(0, first-wide) { listing(content) }
#if first-wide != none {
  set page(flipped: true)
  for content in report.tables.slice(first-wide) { listing(content) }
}
