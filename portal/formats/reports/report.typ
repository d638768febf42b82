// The page of every report. Its text arrives as JSON strings, which Typst never reads as markup.
#let report = json(bytes(sys.inputs.report))

#let accent = rgb("#1f3f5f")
#let muted = luma(90)
#let tint = rgb("#eef2f6")
#let hairline = 0.3pt + luma(205)
// A table with more columns than this turns its pages sideways.
#let most-upright-columns = 10
#let margin = 17mm
#let padding = 4pt
#let sides = (left: left, center: center, right: right)

// A name with no spaces in it must still fit its cell. An IBAN, at up to 34 characters, stays whole to be copied.
#let fitted(words) = words.replace(regex("\S{35,}"), found => found.text.clusters().join(sym.zws))

#set document(title: report.title + " · " + report.subtitle)
#set text(font: "Libertinus Serif", size: 10pt, lang: report.language, number-width: "tabular", ligatures: false)
#set page(
  paper: "a4",
  margin: (x: margin, top: 18mm, bottom: 20mm),
  footer: context text(8pt, muted, grid(
    columns: (1fr, auto),
    gutter: 2em,
    fitted(report.subtitle), counter(page).display("1 / 1", both: true),
  )),
)
#show heading: set text(11.5pt, accent)
#show heading: set block(above: 1.7em, below: 0.8em)

#let facts(group) = context grid(
  columns: (calc.max(..report.facts.flatten().map(fact => measure(fact.label).width)), 1fr),
  column-gutter: 1em,
  row-gutter: 0.65em,
  ..group.map(fact => (text(muted, fact.label), fitted(fact.value))).flatten(),
)

#let totals(amounts) = block(fill: tint, inset: (x: 9pt, y: 6pt), radius: 2pt, breakable: false, {
  show grid.cell.where(y: amounts.len() - 1): strong
  grid(
    columns: (1fr, auto),
    align: (left, right),
    inset: (y: 3.5pt),
    stroke: (_, y) => if y > 0 and y == amounts.len() - 1 { (top: 0.5pt + accent) },
    ..amounts
      .map(fact => if fact.is_part {
        (pad(left: 1em, text(muted, fact.label)), text(muted, fact.value))
      } else { (fact.label, fact.value) })
      .flatten(),
  )
})

#let is-wide(content) = content.columns.len() > most-upright-columns and content.rows != ()

// A unit in brackets goes whole onto a line of its own.
#let title-lines(column) = column.title.replace(" (", "\n(").split("\n")

// Each column gets what its longest cell needs and an equal share of the rest. Short of room, only long text wraps.
#let widths(columns, room) = {
  let needed(texts) = calc.max(..texts.map(each => measure(each).width)) + 2 * padding + 1pt
  let natural = columns.map(column => needed(column.longest + (column.total, ..title-lines(column)).map(strong)))
  let cap = room
  let capped(cap) = columns.zip(natural).map(((column, width)) => if column.wraps { calc.min(width, cap) } else { width })
  while capped(cap).sum() > room and cap > 12mm { cap *= 0.97 }
  let spare = (room - capped(cap).sum()) / columns.len()
  capped(cap).map(width => width + spare)
}

#let listing(content) = {
  heading(content.title)
  if content.remark != none { block(sticky: content.rows != (), text(9pt, muted, emph(content.remark))) }
  if content.rows == () { return }
  let columns = content.columns
  set text(if is-wide(content) { 7.5pt } else if columns.len() > 7 { 8pt } else { 9pt })
  set par(leading: 0.45em)
  context table(
    columns: widths(columns, (if page.flipped { page.height } else { page.width }) - 2 * margin),
    align: (x, y) => sides.at(columns.at(x).align) + if y == 0 { bottom } else { top },
    inset: (x: padding, y: 3.6pt),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + accent } else { hairline }),
    fill: (_, y) => if y == 0 { tint },
    table.header(..columns.map(column => text(accent, strong(title-lines(column).join("\n"))))),
    ..content.rows.flatten().map(fitted),
    ..if content.has_total {
      (table.footer(repeat: false, table.hline(stroke: 0.6pt + accent), ..columns.map(each => strong(each.total))),)
    },
  )
}

#block(below: 0.9em, text(18pt, accent, strong(report.title)))
#block(below: 0.9em, text(11.5pt, fitted(report.subtitle)))
#line(length: 100%, stroke: 0.8pt + accent)
#if report.warning != none {
  block(width: 100%, inset: 7pt, radius: 2pt, fill: rgb("#fbeaea"), text(rgb("#8a1c1c"), strong(report.warning)))
}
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
