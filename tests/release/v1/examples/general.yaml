# Caso inventado. Artículo 6.1, con un cambio de contrato y un incumplimiento: el proveedor devuelve dinero.
expediente: LIQ/DE/901/18
fecha: 2018-11-28
temporada: 2017
sala:
  presidencia: D.ª Presidenta de Ejemplo
  consejeros:
    - D. Consejero de Ejemplo
    - D.ª Consejera de Ejemplo
  secretaria: D. Secretario de Ejemplo, Secretario del Consejo
proveedor:
  nombre: DESALADORA DE EJEMPLO, S.A.
  instalacion: planta de Telde (Las Palmas)
antecedentes:
  - tipo: autorizacion
    fecha: 2015-09-25
    temporada: 2015
  - tipo: modificacion
    fecha: 2017-09-20
    efectos: 2017-10-01
    pondera_pmax: sí
liquidaciones:
  - provisional: 1.100.000,00
    calculo:
      pmax_kw:
        - {meses: 9, tipo_1: 400, tipo_2: 400, tipo_3: 600, tipo_4: 600, tipo_5: 800}
        - {meses: 3, tipo_1: 200, tipo_2: 200, tipo_3: 300, tipo_4: 300, tipo_5: 500}
      horas: [486, 810, 510, 850, 1040, 5064]
      horas_reduccion: [2, 0, 0, 0, 0, 0]
      trimestres:
        - trimestre: 2017T1
          precio: 50,10
          consumo_mwh: 0; 0; 1.710,5; 2.905,2; 2.610,8; 9.420,4
          barras_mwh: 0; 0; 1.821,7; 3.088,2; 2.775,3; 9.929,1
        - trimestre: 2017T2
          precio: 48,86
          consumo_mwh: 0; 0; 0; 0; 4.802,6; 12.110,9
          barras_mwh: 0; 0; 0; 0; 5.105,2; 12.764,9
        - trimestre: 2017T3
          precio: 47,25
          consumo_mwh: 861,3; 1.470,1; 1.822,4; 3.061,7; 0; 9.655,3
          barras_mwh: 919,9; 1.567,1; 1.940,9; 3.254,6; 0; 10.176,7
        - trimestre: 2017T4
          precio: 52,40
          consumo_mwh: 2.455,8; 4.190,6; 0; 0; 0; 10.015,2
          barras_mwh: 2.622,8; 4.467,2; 0; 0; 0; 10.556,0
incumplimientos:
  - inicio: 2017-11-30 19:00
    fin: 2017-11-30 21:00
    pd_kw: 1200
    pmax_kw: 300
    pt_kw: 6850
    prevista_kw: 7000
    n: 6
