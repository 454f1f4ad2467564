# Caso inventado. Artículo 6.2, límite de 35 €/MWh y coeficiente de 2014: se debe dinero al proveedor.
expediente: LIQ/DE/902/17
fecha: 2017-09-21
temporada: 2013/2014
sala:
  presidencia: D. Presidente de Ejemplo
  consejeros:
    - D. Consejero de Ejemplo
    - D.ª Consejera de Ejemplo
  secretaria: D.ª Secretaria de Ejemplo, Vicesecretaria del Consejo
proveedor:
  nombre: ALUMINIO DE EJEMPLO, S.L.
  instalacion: fábrica de Avilés (Asturias)
antecedentes:
  - tipo: autorizacion
    fecha: 2008-10-17
    temporada: 2008/2009
liquidaciones:
  - provisional: 38.500.000,00
    calculo:
      pmax_kw: {tipo_1: 20000, tipo_2: 20000, tipo_3: 15000, tipo_4: 15000, tipo_5: 10000}
      potencia_contratada_kw: [170000, 170000, 170000, 175000, 175000, 180000]
      horas: [644, 892, 438, 730, 1056, 5000]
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
