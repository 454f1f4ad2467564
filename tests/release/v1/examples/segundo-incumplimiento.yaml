# Caso inventado. Régimen 2021: un segundo incumplimiento resuelve el contrato de un organismo.
expediente: LIQ/DE/904/23
fecha: 2023-06-08
temporada: 2022
proveedor:
  nombre: CONSORCIO INSULAR DE EJEMPLO
  articulo: el
  instalacion: planta desaladora de Arrecife (Lanzarote)
antecedentes:
  - tipo: autorizacion
    fecha: 2016-11-14
    temporada: 2017
liquidaciones:
  - hasta: 2022-09-30
    provisional: 187.450,32
    definitiva: 0,00
incumplimientos:
  - inicio: 2022-02-09 20:00
    fin: 2022-02-09 21:00
    porcentaje: 14,0625
  - inicio: 2022-09-27 19:30
    fin: 2022-09-27 21:30
