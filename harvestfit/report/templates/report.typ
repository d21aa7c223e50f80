// Lays out the Document of document.py. Its strings are data, and are never read as markup.
#let report = json(bytes(sys.inputs.document))

#let (ink, soft, rule, wash, blue) = ("#1c2733", "#525e6b", "#dde2e7", "#f4f6f8", "#00629b").map(rgb)
#let tones = (
  good: (rgb("#00694d"), rgb("#e3f4ee")),
  warn: (rgb("#7d5400"), rgb("#fdf2d7")),
  bad: (rgb("#a63a00"), rgb("#fce9df")),
  plain: (soft, wash),
)
#let shades = (none, ..("#e9f6f1", "#d0ede2", "#b0e0cf", "#8dd2ba", "#66c2a3").map(rgb))

#let small(words) = text(size: 0.84em, fill: soft, weight: "regular", words)
#let badge(words, tone) = box(
  fill: tones.at(tone).last(), radius: 0.5em, inset: (x: 0.45em), outset: (y: 0.25em),
  text(size: 7pt, weight: "bold", fill: tones.at(tone).first(), words),
)
// A ratio such as F/Fmsy stays on one line.
#show regex("[BF]/[BF]\w+"): box
#let marked(title, mark) = if mark == "" { title } else [#title #h(0.3em) #badge(mark, "bad")]

#set document(title: report.title)
#set text(font: "DejaVu Sans", size: 8.2pt, fill: ink, lang: report.language)
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  paper: "a4",
  margin: (x: 16mm, top: 14mm, bottom: 18mm),
  footer: context small({
    let letters = report.title.clusters()
    if letters.len() > 50 { letters.slice(0, 50).join() + "…" } else { report.title }
    h(1fr)
    counter(page).display("1 / 1", both: true)
  }),
)
#show heading.where(level: 1): set text(size: 16pt)
#show heading.where(level: 2): set text(size: 12pt)
#show heading.where(level: 2): set block(above: 1.7em, below: 0.8em)
#show heading.where(level: 3): set text(size: 8.8pt)
#show heading.where(level: 3): set block(above: 1.5em, below: 0.7em)
// A very long word, such as a hash, may break anywhere.
#show regex("\S{33,}"): word => word.text.clusters().map(box).join()

#let cell-of(cell) = {
  if cell.tone == none { cell.text } else { badge(cell.text, cell.tone) }
  if cell.note != "" { " " + box(small("(" + cell.note + ")")) }
}
#let stacked(cell) = if cell.note == "" { cell-of(cell) } else { cell.text + linebreak() + small(cell.note) }

#let columns-of(data) = {
  let others = data.header.len() - 1
  if data.layout == "prose" {
    if others == 1 { (1fr, 3fr) } else if data.rows.first().at(1).tone == none { (3fr, 2fr, 2fr) } else { (1.3fr, auto, 2.4fr) }
  } else if data.layout == "matrix" { (2.8fr, ..(1fr,) * others) } else {
    let letters(cell) = cell.text.clusters().len() + 0.8 * cell.note.clusters().len()
    let longest(column, rows) = calc.max(..rows.map(row => letters(row.at(column))))
    range(others + 1).map(column => 1fr * if data.layout == "years" {
      longest(column, (data.header, ..data.rows)) + 1
    } else { calc.clamp(longest(column, data.rows) + if column == 0 { 7 } else { 3 }, 14, 48) })
  }
}

#let grid-of(data, rows) = {
  let dense = data.layout in ("matrix", "years")
  set text(size: if dense { 0.84em } else { 0.93em })
  set par(leading: 0.4em)
  table(
    columns: columns-of(data),
    inset: (x: if dense { 0.2em } else { 0.4em }, y: if dense { 0.3em } else { 0.42em }),
    align: (x, y) => (if x == 0 or data.layout == "prose" { left } else { right }) + (if y == 0 { bottom } else { top }),
    stroke: (_, y) => (bottom: if y == 0 { 0.7pt + ink } else { 0.4pt + rule }),
    table.header(..data.header.map(cell => text(size: 0.92em, weight: "bold", stacked(cell)))),
    ..for row in rows {
      let chosen = row.first().chosen
      row.map(cell => {
        let body = if data.layout == "prose" { stacked(cell) } else { cell-of(cell) }
        let fill = if chosen and cell.shade == 0 { wash } else { shades.at(cell.shade) }
        table.cell(fill: fill, breakable: false, if chosen { strong(body) } else { body })
      })
    },
  )
}

#let table-of(data) = block(breakable: data.rows.len() > if data.layout == "prose" { 7 } else { 20 }, above: 1.3em, {
  if data.title != "" { heading(level: 3, data.title) }
  if data.layout == "years" {
    let parts = data.rows.chunks(calc.ceil(data.rows.len() / 3))
    set text(size: if data.header.len() > 4 { 0.92em } else { 1em })
    grid(columns: (1fr,) * 3, gutter: 1.6em, ..parts.map(rows => grid-of(data, rows)))
  } else { grid-of(data, data.rows) }
  if data.note != "" { block(above: 0.7em, par(small(data.note))) }
})

#let chart-of(chart) = block(breakable: false, {
  heading(level: 3, outlined: false, chart.title)
  // A figure of very many rows is made narrower, to fit its page.
  let width = calc.min(94%, 94% * 880 / chart.height)
  image(bytes(chart.svg), format: "svg", alt: chart.alt, width: width)
  block(above: 0.4em, par(small(chart.caption)))
})

#let gallery-of(gallery) = {
  let parts = gallery.parts.filter(part => type(part) != str or part in report.charts)
  for pair in parts.map(part => if type(part) == str { chart-of(report.charts.at(part)) } else { table-of(part) }).chunks(2) {
    block(above: 1.3em, breakable: false, grid(columns: (1fr, 1fr), gutter: 2em, ..pair))
  }
}

#let alert(words, tone) = block(
  width: 100%, fill: tones.at(tone).last(), inset: 0.6em, radius: 3pt, text(fill: tones.at(tone).first(), words),
)

#let block-of(part) = if part.kind == "paragraph" {
  if part.tone == none { par(part.text) } else { alert(part.text, part.tone) }
} else if part.kind == "bullets" {
  if part.title != "" { heading(level: 3, part.title) }
  list(spacing: 0.7em, ..part.lines)
} else if part.kind == "table" { table-of(part) } else { gallery-of(part) }

#let section-of(section) = {
  heading(level: 2, supplement: section.title, marked(section.title, section.mark))
  let (first, ..rest) = section.blocks
  block(sticky: rest != () and first.kind == "paragraph", block-of(first))
  rest.map(block-of).join()
}

#let answer-of(answer, lead) = {
  let look = if lead { (colspan: 2, fill: wash, stroke: (left: 3pt + blue)) } else { (stroke: 0.6pt + rule) }
  let colour = if answer.tone == "plain" { ink } else { tones.at(answer.tone).first() }
  grid.cell(inset: 0.85em, ..look, {
    set par(spacing: 0.75em)
    par(text(weight: "bold", fill: soft, answer.question))
    par(text(size: if lead { 1.45em } else { 1.2em }, weight: "bold", fill: colour, answer.headline))
    if answer.lines != () { par(answer.lines.join(" ")) }
    for warning in answer.warnings { alert(warning, "warn") }
  })
}

#let brief = {
  heading(level: 1, text(size: if report.title.len() > 50 { 10pt } else { 17pt }, report.title))
  par(text(fill: soft, report.subtitle))
  let answers = report.brief.answers.values().enumerate().map(((at, answer)) => answer-of(answer, at == 0))
  grid(columns: (1fr, 1fr), gutter: 0.7em, ..answers)
  report.brief.blocks.map(block-of).join()
  block(above: 1.3em, par(small(report.brief.footnote)))
}

// Content that is too long for one page is set wider and then shrunk.
#let one-page(body) = {
  context {
    let (width, height) = (page.width - 32mm, page.height - 33mm)
    let tall(factor) = factor * measure(block(width: width / factor, body)).height
    let factor = (1, 0.93, 0.86, 0.8).find(factor => tall(factor) <= height)
    let (wide, factor) = if factor == none { (0.8, 0.8 * height / tall(0.8)) } else { (factor, factor) }
    place(scale(factor * 100%, origin: top + left, reflow: true, block(width: width / wide, body)))
  }
  pagebreak()
}

#one-page(brief)
#one-page(section-of(report.working))

#context block(width: 100%, fill: wash, inset: 0.8em, {
  let entry(each) = box(link(each.location())[#each.supplement #strong(str(each.location().page()))])
  query(heading.where(level: 2)).slice(1).map(entry).join(h(1.2em, weak: true) + " ")
})
#report.sections.map(section-of).join()
#block(above: 2.5em, sticky: true, width: 100%, stroke: (top: 1.5pt + ink), inset: (top: 1em), heading(level: 1, report.annex_title))
#report.annex.map(section-of).join()
