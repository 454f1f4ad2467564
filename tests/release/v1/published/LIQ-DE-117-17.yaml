# Hechos de la resolución publicada por la CNMC, con sus datos tal como figuran en ella.
expediente: LIQ/DE/117/17
fecha: 2017-09-21
temporada: 2013/2014
sala:
  presidencia: D.ª María Fernández Pérez
  consejeros:
    - D.ª Idoia Zenarrutzabeitia Beldarrain
    - D. Benigno Valdés Díaz
    - D. Fernando Torremocha y García-Sáenz
    - D. Mariano Bacigalupo Saggese
  secretaria: D. Miguel Sánchez Blanco, Vicesecretario del Consejo
proveedor:
  nombre: ERCROS, S.A.
  instalacion: fábrica de Palos de la Frontera (Huelva)
antecedentes:
  - tipo: autorizacion
    fecha: 2010-09-24
    temporada: 2010/2011
  - tipo: contrato
  - tipo: modificacion
    fecha: 2011-07-27
liquidaciones:
  - provisional: 939.611,33
    definitiva: 939.611,33
  - campaña: Nov-Dic 2014
    provisional: 150.072,76
    definitiva: 150.072,76
