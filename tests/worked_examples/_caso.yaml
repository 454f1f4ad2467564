# Caso inventado del que parten todos los ejemplos. Cada ejemplo sustituye las claves que da en «caso», y añade a la
# primera liquidación las de «fila» y a su cálculo las de «calculo». En «da» van las cifras de «resolgen calc --json».
#
# Consume 10.000 MWh en P1 y 32.000 en P6, sin pérdidas, a 50 €/MWh. Con 1.000 horas en P1, Pm1 = 10.000 kW y
# H = 4.200; DI = 0,78 × 0,5 × 0,85 × 50 = 16,58; FE = 50 × (460 + 44.480) = 2.247.000; RSI = 372.552,60.
temporada: 2017
proveedor: {nombre: "FUNDICIÓN DE EJEMPLO, S.A.", instalacion: fábrica de Inca}
liquidaciones:
  - provisional: 372.552,60
    calculo:
      pmax_kw: {tipo_3: 0, tipo_4: 0, tipo_5: 0}
      horas: 1000; 1000; 1000; 1000; 1000; 3760
      trimestres:
        - {trimestre: 2017T1, precio: 50, consumo_mwh: 0; 0; 0; 0; 0; 0, barras_mwh: 0; 0; 0; 0; 0; 0}
        - {trimestre: 2017T2, precio: 50, consumo_mwh: 0; 0; 0; 0; 0; 0, barras_mwh: 0; 0; 0; 0; 0; 0}
        - {trimestre: 2017T3, precio: 50, consumo_mwh: 10000; 0; 0; 0; 0; 32000, barras_mwh: 10000; 0; 0; 0; 0; 32000}
        - {trimestre: 2017T4, precio: 50, consumo_mwh: 0; 0; 0; 0; 0; 0, barras_mwh: 0; 0; 0; 0; 0; 0}
