// El aspecto del PDF hecho con Typst. El de WeasyPrint está en estilo.css.
// El documento llega ya redactado, como datos: aquí no hay ni una palabra de su texto.
#let doc = json("documento.json")
// Las medidas del membrete que corresponde a la fecha del caso.
#let letterhead = json("membrete.json")

#let body-size = 12pt
#let gap = 13.8pt
#let title-colour = rgb(letterhead.title_colour)

// Texto

#let inline(pieces) = pieces.map(piece => {
  if type(piece) != dictionary { return piece }
  if "footnote" in piece { return footnote(inline(piece.footnote)) }
  if "total" in piece {
    return context if piece.total { str(counter(page).final().first()) } else { str(here().page()) }
  }
  let it = piece.text
  if piece.script == "sub" { it = sub(it) }
  if piece.script == "sup" { it = super(it) }
  if piece.italic { it = emph(it) }
  if piece.bold { it = strong(it) }
  if piece.marked { it = highlight(fill: rgb("#ffe98a"), it) }
  it
}).join()

#let paragraph(node) = {
  let it = inline(node.content)
  if node.subtitle { it = text(fill: title-colour, it) }
  let kept(..options) = block(width: 100%, sticky: node.keep_with_next, ..options)
  if node.style == "rotulo" { kept(above: gap, below: 0pt, par(justify: false, strong(it))) }
  else if node.style == "linea" { kept(above: 0pt, below: 0pt, par(justify: false, it)) }
  else if node.style == "cita" { kept(above: gap, below: gap, inset: (left: 10mm), par(emph(it))) }
  else if node.style == "centrado" { kept(above: 8pt, below: 8pt, align(center, par(justify: false, it))) }
  else if node.style == "menor" { kept(above: 0pt, below: 0pt, sticky: true, par(text(9pt, fill: luma(68), it))) }
  else { kept(above: gap, below: gap, par(it)) }
}

// Fórmulas

#let terms(nodes) = nodes.map(node => {
  if node.kind == "word" { math.class("normal", math.upright(node.text)) }
  else if node.kind in ("variable", "operator") { symbol(node.text) }
  else if node.kind == "quotient" { math.frac(terms(node.numerator), terms(node.denominator)) }
  else if node.kind == "fenced" { math.lr([#symbol(node.opening)#terms(node.body)#symbol(node.closing)]) }
  else { math.attach(terms(node.base), b: terms(node.sub), t: terms(node.sup)) }
}).map(it => [#it]).join()

// La que no cabe en la línea se reduce.
#let formula(node) = block(width: 100%, above: 14pt, below: 14pt, sticky: node.keep_with_next, layout(room => {
  let it = math.equation(block: true, alt: node.alt, terms(node.math))
  let width = measure(it).width
  if width <= room.width { it } else { scale(room.width / width * 100%, reflow: true, box(width: width, it)) }
}))

// Tablas

#let grid-of(node) = {
  let cells(rows, bold: false, ..options) = rows.flatten().map(cell => table.cell(
    align: (left: left, center: center, right: right).at(cell.align) + horizon,
    ..options,
    text(weight: if bold or cell.header { "bold" } else { "regular" }, [#inline(cell.content)]),
  ))
  set text(node.size * 1pt, top-edge: 0.98em, bottom-edge: -0.283em)
  set par(justify: false)
  let drawn(columns) = table(
    columns: columns,
    stroke: 0.5pt,
    inset: (x: if node.compact { 10pt } else { 5pt }, y: 4pt),
    table.header(..cells(node.head, fill: rgb("#e9edf1"))),
    ..cells(node.body),
    ..cells(node.foot, bold: true),
  )
  let columns = if node.compact { node.shares.len() } else { node.shares.map(share => share * 1fr) }
  // resolgen deja que una tabla de más de media página siga en la siguiente.
  block(width: 100%, above: 14pt, below: 14pt, breakable: false, align(center, drawn(columns)))
}

// Bloques

// Typst pasaría entero a la página siguiente el párrafo que presenta una fórmula o una tabla. Uno largo reserva bajo
// su última línea el sitio de lo que presenta, y así solo se van con ello sus dos últimas líneas.
#let long-lead-in(node, introduced) = context {
  let height = measure(introduced, width: 150mm).height
  // De una tabla que sigue en otra página bastan las primeras filas.
  let reserved = 14.1pt + if height < 300pt { height } else { 100pt }
  let depth = 0.228 * body-size + reserved
  paragraph((..node, keep_with_next: false, content: (..node.content, box(height: depth, baseline: depth))))
  v(-reserved)
}

#let blocks(nodes) = for node in nodes {
  if "introduces" in node { long-lead-in(node, blocks(node.introduces)) }
  else if node.kind == "Paragraph" { paragraph(node) }
  else if node.kind == "Heading" {
    let it = heading(level: node.level, outlined: node.anchor != "", bookmarked: true, inline(node.content))
    if node.centred { align(center, it) } else { it }
  }
  else if node.kind == "ItemList" {
    let items = node.items.map(blocks)
    if node.ordered { enum(tight: false, ..items) } else { list(tight: false, ..items) }
  }
  else if node.kind == "Table" { grid-of(node) }
  else if node.kind == "Formula" { formula(node) }
  else if node.kind == "Chart" { image(bytes(node.svg), format: "svg", width: 100%, alt: node.alt) }
  else if node.kind == "Index" { outline(title: none) }
  else if node.kind == "PageBreak" { pagebreak() }
  else { panic(node.kind) }
}

// Página

// Typst reutiliza los párrafos ya compuestos para otro caso solo si las reglas «set» son idénticas en ambos.
// Por eso lo propio de este documento se encierra en un bloque, o se lee dentro de «context».
#[#set document(title: doc.title, author: doc.author)
#metadata(none)]
#let margins() = json("margenes.json")

#set text(font: "Arimo", size: body-size, lang: "es", hyphenate: false, ligatures: false, kerning: false, overhang: false)
#set text(top-edge: 0.922em, bottom-edge: -0.228em)
#set par(justify: true, leading: 0pt, spacing: gap, linebreaks: "simple")
#set sub(typographic: false, size: 0.7em, baseline: 0.18em)
#set super(typographic: false, size: 0.7em, baseline: -0.32em)
#show sub: set text(bottom-edge: "baseline")
#show super: set text(top-edge: "cap-height")
#set list(indent: 5.5mm, body-indent: 3mm, spacing: gap)
#set enum(indent: 4mm, body-indent: 2.5mm, spacing: gap)
#set footnote.entry(separator: line(length: 100%, stroke: 0.5pt), indent: 0pt)
#show footnote.entry: set text(9pt)
#show footnote.entry: set par(leading: 0.65pt)
#show math.equation: set text(font: "STIX Two Math", size: body-size, top-edge: "bounds", bottom-edge: "bounds")
#show heading: set text(body-size)
#show heading: set block(width: 100%, above: 24pt, below: gap)
#show heading.where(level: 1): set par(justify: true)
#show heading.where(level: 2).or(heading.where(level: 3)): set par(justify: false)
#show heading.where(level: 1): set text(fill: title-colour)
#show heading.where(level: 3): set text(11pt, style: "italic", fill: luma(68))
#show heading.where(level: 3): set block(above: 16pt, below: 4pt)
#set outline(indent: 0pt)
#show outline.entry: set text(10pt)
#show outline.entry: set par(justify: false, leading: 1pt)
#show outline.entry: set block(above: 8pt, below: 8pt)

#let rule = if letterhead.rules { line(length: 100%, stroke: 0.75pt) }

#let head = context block(width: 100%, height: 100%, {
  let (logo, author, head, ..) = margins()
  if logo != none {
    let (width, height) = measure(image(logo, alt: author))
    let fitted = calc.min(80mm, letterhead.logo_height * 1mm * (width / height))
    place(top + left, dy: letterhead.logo_top * 1mm, image(logo, width: fitted, alt: author))
  }
  place(top + right, dy: 20mm, block(width: 70mm, text(9pt, par(justify: false, [#inline(head)]))))
  place(top, dy: 35mm, rule)
})

#let foot = context pad(top: (letterhead.foot_top - letterhead.text_bottom) * 1mm, {
  let columns = margins().foot_columns
  set text(letterhead.foot_size * 1pt)
  set par(justify: false)
  place(top, rule)
  pad(top: 1mm, grid(
    columns: if columns.center == () { (1fr, 0pt, auto) } else { (1fr, auto, 1fr) },
    align: (left, center, right),
    ..(columns.left, columns.center, columns.right).map(lines => [#lines.map(inline).join(linebreak())]),
  ))
})

#set page(
  paper: "a4",
  margin: (top: 40mm, bottom: 297mm - letterhead.text_bottom * 1mm, x: 30mm),
  header-ascent: 0pt,
  footer-descent: 0pt,
  header: head,
  footer: foot,
  background: context rotate(-45deg, text(84pt, weight: "bold", fill: luma(237), margins().watermark)),
)

#blocks(doc.blocks)
