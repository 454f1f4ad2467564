erratas:
  - seccion: encabezamiento
    publicado: DE 26 DE JUNIO. TEMPORADA
    correcto: DE 28 DE JUNIO. TEMPORADA
    motivo: La Orden ITC/1732/2010 es del 28 de junio.
  - seccion: 3
    publicado: 27 septiembre
    correcto: 27 de septiembre
    motivo: Falta la preposición.
    veces: 2
  - seccion: 3
    publicado: 6 j 0,046
    correcto: 6 αj 0,046
    motivo: La extracción perdió la letra griega de la tabla.
  - seccion: 4
    publicado: potencia demanda por
    correcto: potencia demandada por
    motivo: Falta una sílaba.
