# Hechos de la resolución publicada por la CNMC, con sus datos tal como figuran en ella.
fecha: 2015-01-22
temporada: 2011/2012
modelo: acuerdo-2015
sala:
  presidencia: D.ª María Fernández Pérez
  consejeros:
    - D. Eduardo García Matilla
    - D. Josep Maria Guinart Solà
    - D.ª Clotilde de la Higuera González
    - D. Diego Rodríguez Rodríguez
  secretaria: D. Miguel Sánchez Blanco, Vicesecretario del Consejo
proveedor:
  nombre: FERROATLÁNTICA, S.A.
  instalacion: fábrica de Boo (Cantabria)
antecedentes:
  - tipo: autorizacion
    fecha: 2009-10-19
    temporada: 2009/2010
  - tipo: modificacion
    fecha: 2010-01-27
    efectos: 2010-02-01
  - tipo: modificacion
    fecha: 2010-12-22
    efectos: 2011-03-01
  - tipo: modificacion
    fecha: 2012-01-23
    efectos: 2012-01-01
  - tipo: cambio_denominacion
    fecha: 2012-03-14
    anterior: FERROATLÁNTICA, S.L.
  - tipo: modificacion
    fecha: 2010-03-29
    efectos: 2012-04-01
liquidaciones:
  - provisional: 9.547.198,20
    definitiva: 9.547.198,20
