# Caso inventado. Artículo 6.2 leído por periodos, con la prórroga de noviembre y diciembre de 2014.
expediente: LIQ/DE/906/17
fecha: 2017-09-28
temporada: 2013/2014
sistema: peninsula
lectura: por_periodo
proveedor:
  nombre: ZINC DE EJEMPLO, S.A.
  instalacion: fábrica de Castrillón (Asturias)
antecedentes:
  - tipo: autorizacion
    fecha: 2008-10-17
    temporada: 2008/2009
liquidaciones:
  - provisional: 19.040.256,97
    calculo:
      pmax_kw: {tipo_1: 90000, tipo_2: 90000, tipo_3: 80000, tipo_4: 80000, tipo_5: 55000}
      potencia_contratada_kw: [170000, 170000, 170000, 175000, 175000, 180000]
      trimestres:
        - trimestre: 2013T4
          precio: 49,00
          consumo_mwh: [18000, 30400, 18200, 30600, 0, 131500]
          barras_mwh: [18324, 30917, 18509, 31120, 0, 133341]
        - trimestre: 2014T1
          precio: 48,50
          consumo_mwh: [37800, 63800, 19100, 32100, 0, 183700]
          barras_mwh: [38480, 64885, 19425, 32646, 0, 186272]
        - trimestre: 2014T2
          precio: 36,20
          consumo_mwh: [13200, 13400, 9100, 15300, 106200, 184300]
          barras_mwh: [13438, 13628, 9255, 15560, 108005, 186880]
        - trimestre: 2014T3
          precio: 47,80
          consumo_mwh: [27600, 28000, 20100, 33700, 0, 237000]
          barras_mwh: [28097, 28476, 20442, 34273, 0, 240318]
        - trimestre: 2014T4
          precio: 50,30
          consumo_mwh: [0, 0, 0, 0, 56700, 59400]
          barras_mwh: [0, 0, 0, 0, 57664, 60232]
  - campaña: Nov-Dic 2014
    provisional: 3.100.000,00
    definitiva: 3.121.000,00
