# Hechos de la resolución publicada por la CNMC, con sus datos tal como figuran en ella.
expediente: LIQ/DE/103/18
fecha: 2018-11-28
temporada: 2017
sala:
  presidencia: D.ª María Fernández Pérez
  consejeros:
    - D. Benigno Valdés Díaz
    - D. Mariano Bacigalupo Saggese
    - D. Bernardo Lorenzo Almendros
    - D. Xabier Ormaetxea Garai
  secretaria: D. Joaquim Hortalà i Vallvé, Secretario del Consejo
proveedor:
  nombre: CONSORCIO DE ABASTECIMIENTO DE AGUAS DE FUERTEVENTURA
  articulo: el
  instalacion: planta desaladora de Puerto del Rosario en Fuerteventura
antecedentes:
  - tipo: denegacion
    fecha: 2012-10-30
  - tipo: revocacion
    fecha: 2012-11-29
    deja_sin_efecto: 2012-10-31
    temporada: 2012/2013
liquidaciones:
  - provisional: 412.052,16
    definitiva: 412.052,16
incumplimientos:
  - inicio: 2017-11-30 19:00
    fin: 2017-11-30 21:00
    porcentaje: 26,3055798
