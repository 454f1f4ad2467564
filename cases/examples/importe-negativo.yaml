# Caso inventado. Régimen 2018: una penalización del 120 %, en una orden que pasa de medianoche,
# deja la liquidación a cargo del proveedor.
expediente: LIQ/DE/903/20
fecha: 2020-10-15
temporada: 2019
sistema: baleares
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
      horas_reduccion: 0; 1; 0; 0; 0; 1
      trimestres:
        - trimestre: 2019T1
          precio: 55,00
          consumo_mwh: 0; 0; 2.000; 3.400; 2.700; 10.000
          barras_mwh: 0; 0; 2.100; 3.570; 2.835; 10.500
        - trimestre: 2019T2
          precio: 48,50
          consumo_mwh: 960; 1.600; 1.060; 1.760; 0; 12.000
          barras_mwh: 1.008; 1.680; 1.113; 1.848; 0; 12.600
        - trimestre: 2019T3
          precio: 46,20
          consumo_mwh: 3.120; 5.200; 0; 0; 0; 10.000
          barras_mwh: 3.276; 5.460; 0; 0; 0; 10.500
        - trimestre: 2019T4
          precio: 41,00
          consumo_mwh: 0; 0; 1.100; 1.840; 5.120; 10.000
          barras_mwh: 0; 0; 1.155; 1.932; 5.376; 10.500
incumplimientos:
  - inicio: 2019-07-22 23:00
    fin: 2019-07-23 01:00
    pd_kw: 9600
    pmax_kw: 1500
    pt_kw: 6500
    prevista_kw: 8000
    n: 24
