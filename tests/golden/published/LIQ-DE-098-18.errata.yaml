erratas:
  - seccion: 2
    publicado: 7 y 8 de la ITC/2370
    correcto: 7 y 8 de la Orden ITC/2370
    motivo: Falta la palabra «Orden».
  - seccion: 3
    publicado: 27 septiembre
    correcto: 27 de septiembre
    motivo: Falta la preposición.
    veces: 6
  - seccion: 3
    publicado: 6 j 0,046
    correcto: 6 αj 0,046
    motivo: La extracción perdió la letra griega de la tabla.
