# Erratas del texto fijo en las resoluciones publicadas. Cada frase lleva el contexto justo para que no pueda
# confundirse con un dato de un caso, como una fecha.
erratas:
  - seccion: encabezamiento
    publicado: ITC/1732/2010 DE 26 DE JUNIO
    correcto: ITC/1732/2010 DE 28 DE JUNIO
    motivo: La Orden ITC/1732/2010 es del 28 de junio.
  - seccion: 2
    publicado: 7 y 8 de la ITC/2370
    correcto: 7 y 8 de la Orden ITC/2370
    motivo: Falta la palabra «Orden».
  - seccion: 3
    publicado: ITC/2794/2007, de 27 septiembre
    correcto: ITC/2794/2007, de 27 de septiembre
    motivo: Falta la preposición.
  - seccion: 3
    publicado: 6 j 0,046
    correcto: 6 αj 0,046
    motivo: Al extraer el texto se pierde la letra griega de la tabla.
  - seccion: 4
    publicado: máxima potencia demanda por
    correcto: máxima potencia demandada por
    motivo: Falta una sílaba.
  - seccion: 7
    publicado: de las competencia
    correcto: de las competencias
    motivo: Falta el plural.
