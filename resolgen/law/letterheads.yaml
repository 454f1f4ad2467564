# The board's letterheads, by the day from which each is used. Places are in millimetres from the top of the page,
# and sizes in points. No PDF of a settlement resolution is at hand, so they are measured on others of the same board.

# The first also serves for any earlier day.
- desde: 2015-01-01
  fuente: Resoluciones SNC/DE/0046/14, de 24 de noviembre de 2015, y SNC/DE/175/17, de 14 de mayo de 2019
  direccion: C/ Barquillo, 5 – 28004 Madrid - C/ Bolivia, 56 – 08018 Barcelona
  web: www.cnmc.es
  del_consejo: false
  expediente_al_pie: true
  page:
    logo_top: 12.7
    logo_height: 20
    rules: true
    text_bottom: 267
    foot_top: 272
    foot_size: 7
    title_colour: "000000"

# The day is a guess: the change came between May 2019 and June 2023.
- desde: 2023-01-01
  fuente: Resolución SNC/DE/152/22, de 15 de junio de 2023
  direccion: C/ Alcalá, 47 – 28014 Madrid - C/ Bolivia, 56 – 08018 Barcelona
  web: www.cnmc.es
  del_consejo: true
  expediente_al_pie: false
  page:
    logo_top: 16
    logo_height: 15.5
    rules: false
    text_bottom: 258
    foot_top: 260.9
    foot_size: 9
    title_colour: "2F5496"
