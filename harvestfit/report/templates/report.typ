// Lays out the Document of document.py. Its strings are data, and are never read as markup.
#let report = json(bytes(sys.inputs.document))

#let (ink, soft, rule) = (rgb("#1c2733"), rgb("#525e6b"), rgb("#dde2e7"))
#let tones = (
  good: (rgb("#00694d"), rgb("#e3f4ee")),
  warn: (rgb("#7d5400"), rgb("#fdf2d7")),
  bad: (rgb("#a63a00"), rgb("#fce9df")),
  plain: (soft, rgb("#f4f6f8")),
)
#let shades = (none, ..("#e9f6f1", "#d0ede2", "#b0e0cf", "#8dd2ba", "#66c2a3").map(rgb))

#let small(words) = text(size: 0.84em, fill: soft, weight: "regular", words)
#let badge(words, tone) = box(
  fill: tones.at(tone).last(), radius: 0.5em, inset: (x: 0.45em), outset: (y: 0.25em),
  text(size: 7pt, weight: "bold", fill: tones.at(tone).first(), words),
)
#let marked(title, mark) = if mark == "" { title } else [#title #h(0.3em) #badge(mark, "bad")]

#set document(title: report.title)
#set text(font: "DejaVu Sans", size: 8.2pt, fill: ink, lang: report.language)
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  paper: "a4",
  margin: (x: 16mm, top: 14mm, bottom: 18mm),
  footer: context small({
    let letters = report.title.clusters()
    marked(if letters.len() > 50 { letters.slice(0, 50).join() + "…" } else { report.title }, report.mark)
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
  if cell.note != "" { linebreak() + small(cell.note) }
}

#let columns-of(data) = {
  let others = data.header.len() - 1
  if data.layout == "prose" {
    if others == 1 { (1fr, 3fr) } else if data.rows.first().at(1).tone == none { (3fr, 2fr, 2fr) } else { (1fr, auto, 2fr) }
  } else if data.layout == "matrix" { (2fr, ..(1fr,) * others) }
  else if others < 3 { (2.4fr, ..(1fr,) * others) }
  else if data.layout == "choices" { (1.25fr, ..(1fr,) * others) }
  else { (1fr,) * (others + 1) }
}

#let table-of(data) = block(breakable: data.rows.len() > 16, above: 1.5em, {
  if data.title != "" { heading(level: 3, marked(data.title, data.mark)) }
  set text(size: 0.93em)
  table(
    columns: columns-of(data),
    inset: (x: 0.4em, y: 0.45em),
    align: (x, y) => (if x == 0 or data.layout == "prose" { left } else { right }) + (if y == 0 { bottom } else { top }),
    stroke: (_, y) => (bottom: if y == 0 { 0.8pt + ink } else { 0.4pt + rule }),
    table.header(..data.header.map(cell => strong(cell-of(cell)))),
    ..data.rows.flatten().map(cell => table.cell(fill: shades.at(cell.shade), breakable: false, cell-of(cell))),
  )
  if data.note != "" { par(small(data.note)) }
})

#let chart-of(chart) = block(breakable: false, {
  heading(level: 3, outlined: false, chart.title)
  image(bytes(chart.svg), format: "svg", width: 100%, alt: chart.alt)
  block(above: 0.4em, par(small(chart.caption)))
})

#let gallery-of(gallery) = for pair in gallery.names.filter(name => name in report.charts).map(name => report.charts.at(name)).chunks(2) {
  block(above: 1.6em, breakable: false, grid(columns: (1fr, 1fr), gutter: 2em, ..pair.map(chart-of)))
}

#let block-of(part) = if part.kind == "paragraph" {
  par(part.text)
} else if part.kind == "bullets" {
  if part.title != "" { heading(level: 3, part.title) }
  list(spacing: 0.8em, ..part.lines)
} else if part.kind == "table" { table-of(part) } else { gallery-of(part) }

#let answer-of(answer) = {
  let (colour, tint) = tones.at(answer.tone)
  grid.cell(fill: tint, stroke: (left: 2.5pt + colour), inset: 0.9em, {
    set par(spacing: 0.75em)
    par(text(weight: "bold", fill: soft, answer.question))
    par(text(size: 1.25em, weight: "bold", fill: colour, answer.headline))
    par(answer.lines.join(" "))
    list(..answer.points)
    if answer.mark != "" { badge(answer.mark, "bad") }
  })
}

#let brief = {
  heading(level: 1, text(size: if report.title.len() > 50 { 10pt } else { 16pt }, report.title))
  par(text(fill: soft, report.subtitle))
  for alert in report.brief.alerts {
    block(width: 100%, fill: tones.bad.first(), inset: 0.7em, text(fill: white, weight: "bold", alert))
  }
  grid(columns: (1fr, 1fr), gutter: 0.8em, ..report.brief.answers.map(answer-of))
  par(small(report.brief.key))
  table-of(report.choices)
}

// The brief is one page. It shrinks a little to hold its figures, or else leaves them to the annex.
#context {
  let (width, height) = (page.width - 32mm, page.height - 33mm)
  let figures = gallery-of(report.highlights)
  let tall(body, factor) = factor * measure(block(width: width / factor, body)).height
  let fitting = (1, 0.93, 0.86).find(factor => tall(brief + figures, factor) <= height)
  let together = fitting != none
  let body = if together { brief + figures } else { brief }
  let factor = if together { fitting } else { calc.min(1, height / tall(brief, 1)) }
  place(scale(factor * 100%, origin: top + left, reflow: true, block(width: width / factor, body)))
  pagebreak()
  heading(level: 1, report.annex_title)
  if not together { figures }
}

#for section in report.sections {
  heading(level: 2, marked(section.title, section.mark))
  block(sticky: true, block-of(section.blocks.first()))
  section.blocks.slice(1).map(block-of).join()
}
