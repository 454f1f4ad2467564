# Hechos de la resolución publicada por la CNMC, con sus datos tal como figuran en ella.
expediente: LIQ/DE/113/15
fecha: 2015-06-18
temporada: 2012/2013
modelo: resolucion-2015
sala:
  presidencia: D.ª María Fernández Pérez
  consejeros:
    - D. Eduardo García Matilla
    - D. Josep Maria Guinart Solà
    - D.ª Clotilde de la Higuera González
    - D. Diego Rodríguez Rodríguez
  secretaria: D. Miguel Sánchez Blanco, Vicesecretario del Consejo
proveedor:
  nombre: AIR LIQUIDE IBÉRICA DE GASES, S.A
  instalacion: fábrica de Huelva
antecedentes:
  - tipo: autorizacion
    fecha: 2008-10-17
    temporada: 2008/2009
  - tipo: modificacion
    fecha: 2009-08-25
    efectos: 2009-09-01
  - tipo: modificacion
    fecha: 2012-02-01
    efectos: 2012-01-01
  - tipo: modificacion
    fecha: 2013-08-02
    efectos: 2013-08-01
    pondera_pmax: sí
liquidaciones:
  - provisional: 1.757.413,08
    definitiva: 1.757.413,08
