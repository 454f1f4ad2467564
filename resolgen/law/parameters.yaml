# Every number that the law fixes. The calculator and the printed text both read it from here.
#
# A parameter lists its values by date: `desde` is the first season whose regime uses the value, and
# `fuente` is its citation. An entry with no `valor` ends the one before it.

# Article 4, as worded in April 2021
tipos_de_orden:  # by type: its most periods, and in hours the longest period and the time from first start to last end
  - desde: 2011/2012
    fuente: &a4 "artículo 4 de la Orden ITC/2370/2007"
    valor:
      1: {periodos: 3, periodo: 4, total: 12}
      2: {periodos: 2, periodo: 4, total: 8}
      3: {periodos: 1, periodo: 3, total: 3}
      4: {periodos: 1, periodo: 2, total: 2}
      5: {periodos: 1, periodo: 1, total: 1}
horas_minimas:  # of a period, and of a gap between two
  - {desde: 2011/2012, valor: 1, fuente: *a4}
ordenes_por_dia:
  - {desde: 2011/2012, valor: 1, fuente: *a4}
ordenes_por_semana:
  - {desde: 2011/2012, valor: 5, fuente: *a4}
horas_por_grupo:  # in a year, for each group of types
  - {desde: 2011/2012, valor: 120, fuente: *a4}
grupos_de_tipos:
  - {desde: 2011/2012, valor: [[1, 2], [3, 4, 5]], fuente: *a4}

# Article 6.1
limite_general:  # €/MWh
  - {desde: 2011/2012, valor: 20, fuente: &a61 "artículo 6.1 de la Orden ITC/2370/2007"}
alfa:  # by period
  - {desde: 2011/2012, valor: [0.046, 0.096, 0.090, 0.176, 0.244, 1.390], fuente: *a61}
factor_general:
  - {desde: 2011/2012, valor: 0.78, fuente: *a61}
h_minimo:
  - {desde: 2011/2012, valor: 2100, fuente: *a61}
h_maximo:
  - {desde: 2011/2012, valor: 14000, fuente: *a61}
s_general:  # by number of types contracted
  - {desde: 2011/2012, valor: {3: 0.85, 5: 0.65}, fuente: *a61}
k_general:  # by type
  - {desde: 2011/2012, valor: {1: 25, 2: 25, 3: 14, 4: 16, 5: 20}, fuente: *a61}

# Article 6.2
gran_consumidor:
  - desde: 2012/2013
    fuente: artículo 6.2 de la Orden ITC/2370/2007, según la Orden IET/2804/2012
    valor:
      interrumpible_kw: 90000
      media_kw: 100000
      contratada_kw: 100000
      variacion_pct: 10
      factor: 0.7
      c: [1.35, 1.35, 0.6, 0.6, 0.25, 0.25]
      s: {1: 1, 2: 0.95, 3: 0.9, 4: 0.85, 5: 0.8}
      k: {1: 25, 2: 22, 3: 16, 4: 22, 5: 25}
      limite: 35  # €/MWh

# Article 8
kp:
  - {desde: 2011/2012, valor: 3.125, fuente: &a8 "artículo 8 de la Orden ITC/2370/2007, según la Orden ITC/1732/2010"}
exponente_potencia:
  - {desde: 2011/2012, valor: 2, fuente: *a8}
exponente_duracion:
  - {desde: 2011/2012, valor: 3, fuente: *a8}
penalizacion_maxima_pct:
  - {desde: 2011/2012, valor: 120, fuente: *a8}
minutos_por_registro:
  - {desde: 2011/2012, valor: 5, fuente: *a8}
pt_margen_pct:
  - {desde: 2011/2012, valor: 10, fuente: *a8}
pt_umbral_pct:
  - {desde: 2011/2012, valor: 10, fuente: *a8}
pt_minimo_kw:
  - {desde: 2011/2012, valor: 5000, fuente: *a8}
  - {desde: 2023, valor: 800, fuente: "artículo 8 de la Orden ITC/2370/2007, según la Orden TED/1315/2022"}

# Article 9
interrumpible_minima_kw:
  - {desde: 2011/2012, valor: 5000, fuente: &a9 "artículo 9 de la Orden ITC/2370/2007"}
  - {desde: 2023, valor: 800, fuente: "artículo 9 de la Orden ITC/2370/2007, según la Orden TED/1315/2022"}
consumo_periodo_6_pct:
  - {desde: 2011/2012, valor: 55, fuente: *a9}
  - {desde: 2021, valor: 51, fuente: "artículo 9 de la Orden ITC/2370/2007, según la Orden TED/371/2021"}

# The national cost of the service, in euros
limite_nacional:
  - {desde: 2011/2012, valor: 505000000, fuente: &rdl "artículo 13.2 del Real Decreto-ley 13/2012"}
  - {desde: 2012/2013, fuente: *rdl}
  - {desde: 2013/2014, valor: 550000000, fuente: &iet107 "artículo 8 de la Orden IET/107/2014"}
  - {desde: 2015, fuente: *iet107}
prevision_nacional:
  - {desde: 2012/2013, valor: 748900000, fuente: &iet221 "artículo 4 de la Orden IET/221/2013"}
  - {desde: 2013/2014, fuente: *iet221}
total_nacional:
  - {desde: 2013/2014, valor: 683827218, fuente: &liq "resolución LIQ/DE/117/17 de la CNMC, apartado 6"}
  - {desde: 2015, fuente: *liq}
coeficiente:
  - {desde: 2013/2014, valor: 0.80429731, fuente: *liq}
  - {desde: 2015, fuente: *liq}
# The limit for the year 2012 falls across two seasons, whose resolutions print no coefficient.
limite_sin_coeficiente:
  - {desde: 2011/2012, valor: 505000000, fuente: *rdl}
  - {desde: 2013/2014, fuente: *rdl}

# Bounds that only raise warnings
consejeros_minimos:
  - {desde: 2011/2012, valor: 2, fuente: "artículo 18.4 de la Ley 3/2013"}
horas_maximas_de_orden:
  - {desde: 2011/2012, valor: 12, fuente: *a4}
