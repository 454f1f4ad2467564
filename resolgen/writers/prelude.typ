// What holds under any style, a user's own included. The style comes last, and may overrule it.

#let fit = json("ajustes.json")

#set image(fit: "contain")

// A line may end between two boxes, and never inside one.
#let overlong = fit.overlong
#let whole-or-cut(word) = if word.text in overlong { word.text.clusters().map(box).join() } else { box(word) }
// Typst remembers what a function returns, so the pattern is compiled once for all the cases.
#let compiled(pattern) = regex(pattern)
#show compiled(fit.words): if overlong == () { box } else { whole-or-cut }

// A block that cannot be split and is taller than the page would be printed over itself.
#set table.cell(breakable: not fit.rows_stay_whole)
#let run-on(it) = context {
  if measure(it, width: 150mm).height < 300pt { return it }
  block(width: it.width, above: it.above, below: it.below, it.body)
}
#show: body => if fit.has_long_table { show block.where(breakable: false): run-on; body } else { body }

#include "estilo.typ"
