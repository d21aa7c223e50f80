// Lays out the Document of document.py. Its strings are data, and are never read as markup.
#let report = json(bytes(sys.inputs.document))

#let (ink, soft, rule, wash) = ("#1c2733", "#525e6b", "#dde2e7", "#f4f6f8").map(rgb)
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

#let cell-of(cell, bracketed: false) = {
  if cell.tone == none { cell.text } else { badge(cell.text, cell.tone) }
  if cell.note == "" { none } else if bracketed { " " + box(small("(" + cell.note + ")")) } else { linebreak() + small(cell.note) }
}

#let columns-of(data) = {
  let others = data.header.len() - 1
  if data.layout == "prose" {
    if others == 1 { (1fr, 3fr) } else if data.rows.first().at(1).tone == none { (3fr, 2fr, 2fr) } else { (1.2fr, auto, 2.2fr) }
  } else if data.layout == "matrix" { (2.8fr, ..(1fr,) * others) }
  else {
    let letters(cell) = cell.text.clusters().len() + 0.8 * cell.note.clusters().len()
    let longest(column) = calc.max(..data.rows.map(row => letters(row.at(column))))
    range(others + 1).map(column => calc.clamp(longest(column) + 3, 14, 46) * 1fr)
  }
}

#let row-of(row, layout) = row.enumerate().map(((column, cell)) => {
  let chosen = row.first().chosen
  let body = cell-of(cell, bracketed: layout != "prose")
  let fill = if chosen and cell.shade == 0 { wash } else { shades.at(cell.shade) }
  table.cell(fill: fill, breakable: false, if chosen { strong(body) } else { body })
})

#let table-of(data) = block(breakable: data.rows.len() > if data.layout == "prose" { 7 } else { 20 }, above: 1.3em, {
  if data.title != "" { heading(level: 3, marked(data.title, data.mark)) }
  set text(size: 0.93em)
  table(
    columns: columns-of(data),
    inset: (x: 0.4em, y: if data.layout == "matrix" { 0.3em } else { 0.42em }),
    align: (x, y) => (if x == 0 or data.layout == "prose" { left } else { right }) + (if y == 0 { bottom } else { top }),
    stroke: (_, y) => (bottom: if y == 0 { 0.8pt + ink } else { 0.4pt + rule }),
    table.header(..data.header.map(cell => strong(cell-of(cell)))),
    ..data.rows.map(row => row-of(row, data.layout)).flatten(),
  )
  if data.note != "" { block(above: 0.7em, par(small(data.note))) }
})

#let chart-of(chart) = block(breakable: false, {
  heading(level: 3, outlined: false, chart.title)
  // A figure of very many rows is shrunk to fit its page.
  layout(room => {
    let picture = image.with(bytes(chart.svg), format: "svg", alt: chart.alt)
    let wide = picture(width: 0.94 * room.width)
    if measure(wide).height > 220mm { picture(height: 220mm) } else { wide }
  })
  block(above: 0.4em, par(small(chart.caption)))
})

#let gallery-of(gallery) = for pair in gallery.names.filter(name => name in report.charts).map(name => report.charts.at(name)).chunks(2) {
  block(above: 1.3em, breakable: false, grid(columns: (1fr, 1fr), gutter: 2em, ..pair.map(chart-of)))
}

#let block-of(part) = if part.kind == "paragraph" {
  par(part.text)
} else if part.kind == "bullets" {
  if part.title != "" { heading(level: 3, part.title) }
  list(spacing: 0.8em, ..part.lines)
} else if part.kind == "table" { table-of(part) } else { gallery-of(part) }

#let answer-of(answer, columns: 1, size: 1.25em) = {
  let colour = tones.at(answer.tone).first()
  grid.cell(colspan: columns, fill: wash, stroke: (left: 2.5pt + colour), inset: 0.85em, {
    set par(spacing: 0.75em)
    par(text(weight: "bold", fill: soft, answer.question))
    par(text(size: size, weight: "bold", fill: if answer.tone == "plain" { ink } else { colour }, answer.headline))
    if answer.lines != () { par(answer.lines.join(" ")) }
    if answer.points != () { list(..answer.points) }
    if answer.warning != "" {
      block(width: 100%, fill: tones.warn.last(), inset: 0.5em, text(fill: tones.warn.first(), answer.warning))
    }
  })
}

#let brief = {
  let (catch, status, trust, others, choices, highlights, footnote) = report.brief
  heading(level: 1, text(size: if report.title.len() > 50 { 10pt } else { 16pt }, report.title))
  par(text(fill: soft, report.subtitle))
  grid(
    columns: (1fr, 1fr), gutter: 0.7em,
    answer-of(catch, columns: 2, size: 1.45em), answer-of(status), answer-of(trust), answer-of(others, columns: 2),
  )
  if choices != none { table-of(choices) }
  gallery-of(highlights)
  par(small(footnote))
}

// The brief is one page. If it is too long for that, it is set wider and then shrunk.
#context {
  let (width, height) = (page.width - 32mm, page.height - 33mm)
  let tall(factor) = factor * measure(block(width: width / factor, brief)).height
  let factor = (1, 0.95, 0.9, 0.85, 0.8).find(factor => tall(factor) <= height)
  let (wide, factor) = if factor == none { (0.8, 0.8 * height / tall(0.8)) } else { (factor, factor) }
  place(scale(factor * 100%, origin: top + left, reflow: true, block(width: width / wide, brief)))
}
#pagebreak()

#context block(width: 100%, fill: wash, inset: 0.8em, {
  let entry(each) = box(link(each.location())[#each.supplement #strong(str(each.location().page()))])
  query(heading.where(level: 2)).map(entry).join(h(1.2em, weak: true) + " ")
})

#let section-of(section) = {
  heading(level: 2, supplement: section.title, marked(section.title, section.mark))
  block(sticky: section.blocks.len() > 1, block-of(section.blocks.first()))
  section.blocks.slice(1).map(block-of).join()
}

#report.sections.map(section-of).join()
#block(above: 2.5em, sticky: true, width: 100%, stroke: (top: 1.5pt + ink), inset: (top: 1em), heading(level: 1, report.annex_title))
#report.annex.map(section-of).join()
