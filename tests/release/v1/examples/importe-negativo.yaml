# Caso inventado. Régimen 2018: una penalización del 120 %, en una orden que pasa de medianoche,
# deja la liquidación a cargo del proveedor.
expediente: LIQ/DE/903/20
fecha: 2020-10-15
temporada: 2019
importe_en_letras: sí
proveedor:
  nombre: CEMENTOS DE EJEMPLO, S.A.
  instalacion: fábrica de Lloseta (Illes Balears)
antecedentes:
  - tipo: autorizacion
    fecha: 2015-09-25
    temporada: 2016
liquidaciones:
  - provisional: 310.000,00
    calculo:
      pmax_kw: {tipo_3: 1000, tipo_4: 1000, tipo_5: 1500}
      horas: 500; 800; 500; 850; 1.050; 5.060
      trimestres:
        - trimestre: 2019T1
          precio: 55,00
          consumo_mwh: 0; 0; 2.000; 3.400; 2.800; 10.000
          barras_mwh: 0; 0; 2.100; 3.570; 2.940; 10.500
        - trimestre: 2019T2
          precio: 48,50
          consumo_mwh: 0; 0; 0; 0; 5.600; 12.000
          barras_mwh: 0; 0; 0; 0; 5.880; 12.600
        - trimestre: 2019T3
          precio: 46,20
          consumo_mwh: 1.000; 1.600; 2.000; 3.400; 0; 10.000
          barras_mwh: 1.050; 1.680; 2.100; 3.570; 0; 10.500
        - trimestre: 2019T4
          precio: 41,00
          consumo_mwh: 3.000; 4.800; 0; 0; 0; 10.000
          barras_mwh: 3.150; 5.040; 0; 0; 0; 10.500
incumplimientos:
  - inicio: 2019-07-22 23:00
    fin: 2019-07-23 01:00
    pd_kw: 9600
    pmax_kw: 1500
    pt_kw: 6500
    prevista_kw: 8000
    n: 24
