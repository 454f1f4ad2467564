# Caso inventado. Régimen 2023: medio año de servicio, con la Pmáx ponderada en tres tramos, un coeficiente
# propio y los pagos a cuenta correctos. La Sala aún no tiene fecha.
expediente: LIQ/DE/905/26
temporada: 2025
sistema: canarias
coeficiente: 0,95
proveedor:
  nombre: GASES DE EJEMPLO, S.L.
  instalacion: planta de Granadilla (Santa Cruz de Tenerife)
antecedentes:
  - tipo: autorizacion
    fecha: 2025-05-20
    temporada: 2025
  - tipo: contrato
  - tipo: modificacion
    fecha: 2025-08-20
    efectos: 2025-09-01
    pondera_pmax: sí
  - tipo: modificacion
    fecha: 2025-11-18
    efectos: 2025-12-01
    pondera_pmax: sí
  - tipo: texto
    texto: El proveedor comenzó a prestar el servicio el 1 de julio de 2025.
liquidaciones:
  - desde: 2025-07-01
    provisional: 103.791,11
    calculo:
      pmax_kw:
        - {meses: 2, tipo_3: 300, tipo_4: 300, tipo_5: 600}
        - {meses: 3, tipo_3: 200, tipo_4: 200, tipo_5: 400}
        - {meses: 1, tipo_3: 0, tipo_4: 0, tipo_5: 0}
      trimestres:
        - trimestre: 2025T3
          precio: 67,00
          consumo_mwh: 1.170; 0; 910; 0; 0; 2.330,5
          barras_mwh: 1.240,2; 0; 964,6; 0; 0; 2.470,3
        - trimestre: 2025T4
          precio: 71,25
          consumo_mwh: 410; 740; 890; 0; 0; 2.381,5
          barras_mwh: 434,6; 784,4; 943,4; 0; 0; 2.524,4
