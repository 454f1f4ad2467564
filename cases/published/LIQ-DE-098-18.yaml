# Hechos de la resolución publicada por la CNMC, con sus datos tal como figuran en ella.
expediente: LIQ/DE/098/18
fecha: 2018-11-20
temporada: 2016
sala:
  presidencia: D.ª María Fernández Pérez
  consejeros:
    - D. Benigno Valdés Díaz
    - D. Mariano Bacigalupo Saggese
    - D. Bernardo Lorenzo Almendros
    - D. Xabier Ormaetxea Garai
  secretaria: D. Joaquim Hortalà i Vallvé, Secretario del Consejo
proveedor:
  nombre: EMPRESA MIXTA DE AGUAS, S.A.
  instalacion: desaladora de Santa Cruz de Tenerife
antecedentes:
  - tipo: autorizacion
    fecha: 2015-09-25
    temporada: 2015
liquidaciones:
  - provisional: 443.242,45
    definitiva: 443.242,45
