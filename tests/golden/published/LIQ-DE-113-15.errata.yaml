erratas:
  - seccion: encabezamiento
    publicado: DE 26 DE JUNIO. TEMPORADA
    correcto: DE 28 DE JUNIO. TEMPORADA
    motivo: La Orden ITC/1732/2010 es del 28 de junio.
  - seccion: 3
    publicado: 27 septiembre
    correcto: 27 de septiembre
    motivo: Falta la preposición.
    veces: 6
  - seccion: 3
    publicado: 6 j 0,046
    correcto: 6 αj 0,046
    motivo: La extracción perdió la letra griega de la tabla.
  - seccion: 3
    publicado: agosto de 2.013
    correcto: agosto de 2013
    motivo: Los años no llevan punto.
    veces: 3
  - seccion: 3
    publicado: noviembre de 2.012
    correcto: noviembre de 2012
    motivo: Los años no llevan punto.
  - seccion: 3
    publicado: julio de 2.013
    correcto: julio de 2013
    motivo: Los años no llevan punto.
  - seccion: 3
    publicado: octubre de 2.013
    correcto: octubre de 2013
    motivo: Los años no llevan punto.
  - seccion: 3
    publicado: 24 1 febrero de 2.012
    correcto: 1 de febrero de 2012
    motivo: La resolución es del 1 de febrero, como dice el apartado 1; sobran el 24 y el punto.
