# The six tariff periods: which one each hour of the year belongs to, in each electrical system.
#
# meses    the months of each type of working day. 6a and 6b are days 1 to 15 of June, and the rest of it.
# horario  for each type, the hours of each period, in local time
#
# Any other hour is of period 6: the night, Saturdays, Sundays, the holidays, and a month of no type.
# The holidays are the national ones that have a fixed date and that no region may replace.

sistemas:
  peninsula: {nombre: Península, zona: Europe/Madrid}
  baleares: {nombre: Baleares, zona: Europe/Madrid}
  canarias: {nombre: Canarias, zona: Atlantic/Canary}
  ceuta: {nombre: Ceuta, zona: Africa/Ceuta}
  melilla: {nombre: Melilla, zona: Africa/Ceuta}

calendarios:
  - desde: 2008-01-01
    fuente: anexo II de la Orden ITC/2794/2007  # BOE-A-2007-17078, sections 1 and 3.3
    festivos: [01/01, 01/05, 15/08, 12/10, 01/11, 06/12, 08/12, 25/12]
    sistemas:
      peninsula:
        meses: {A: [12, 1, 2], A1: [6b, 7], B: [6a, 9], B1: [11, 3], C: [4, 5, 10]}
        horario:
          # The published table swaps the last range of period 2 between A and A1. These are the ones that give
          # the 10 and 8 hours of its section 3.3.2.
          A: {1: [10-13, 18-21], 2: [8-10, 13-18, 21-24]}
          A1: &a1 {1: [11-19], 2: [8-11, 19-24]}
          B: &b {3: [9-15], 4: [8-9, 15-24]}
          B1: &b1 {3: [16-22], 4: [8-16, 22-24]}
          C: &c {5: [8-24]}
      baleares:
        meses: {A: [6, 7, 8, 9], B1: [1, 2, 5, 10], C: [3, 11, 12]}
        horario: &islas
          A: {1: [11-14, 18-21], 2: [8-11, 14-18, 21-24]}
          B: *b
          B1: *b1
          C: *c
      canarias:
        meses: {A: [9, 10, 11, 12], B: [7, 8], B1: [1, 2], C: [3, 4, 6]}
        horario: *islas
      ceuta:
        meses: {A: [12, 1, 2, 8], B: [7, 9], B1: [3, 11], C: [4, 6, 10]}
        horario: &ciudades
          A: {1: [12-15, 20-23], 2: [8-12, 15-20, 23-24]}
          A1: *a1
          B: *b
          B1: {3: [17-23], 4: [8-17, 23-24]}
          C: *c
      melilla:
        meses: {A: [1, 2], A1: [7, 8], B: [6, 9], B1: [12, 3], C: [4, 10, 11]}
        horario: *ciudades

  - desde: 2021-06-01  # for this service, by Orden TED/371/2021
    fuente: artículo 7 de la Circular 3/2020  # BOE-A-2020-1066
    festivos: [01/01, 06/01, 01/05, 15/08, 12/10, 01/11, 06/12, 08/12, 25/12]
    sistemas:
      peninsula:
        meses: {A: [1, 2, 7, 12], B: [3, 11], B1: [6, 8, 9], C: [4, 5, 10]}
        horario:
          A: {1: &punta [9-14, 18-22], 2: &llano [8-9, 14-18, 22-24]}
          B: {2: *punta, 3: *llano}
          B1: {3: *punta, 4: *llano}
          C: {4: *punta, 5: *llano}
      baleares:
        meses: {A: [6, 7, 8, 9], B: [5, 10], B1: [1, 2, 12], C: [3, 4, 11]}
        horario:
          A: {1: &punta_islas [10-15, 18-22], 2: &llano_islas [8-10, 15-18, 22-24]}
          B: {2: *punta_islas, 3: *llano_islas}
          B1: {3: *punta_islas, 4: *llano_islas}
          C: {4: *punta_islas, 5: *llano_islas}
      canarias:
        meses: {A: [7, 8, 9, 10], B: [11, 12], B1: [1, 2, 3], C: [4, 5, 6]}
        horario:
          A: {1: *punta_islas, 3: *llano_islas}
          B: {2: *punta_islas, 3: *llano_islas}
          B1: {2: *punta_islas, 4: *llano_islas}
          C: {4: *punta_islas, 5: *llano_islas}
      ceuta:
        meses: {A: [1, 2, 8, 9], B: [7, 10], B1: [3, 11, 12], C: [4, 5, 6]}
        horario:
          A: {1: &punta_ciudades [10-15, 19-23], 4: &llano_ciudades [8-10, 15-19, 23-24]}
          B: {2: *punta_ciudades, 3: *llano_ciudades}
          B1: {2: *punta_ciudades, 4: *llano_ciudades}
          C: {3: *punta_ciudades, 5: *llano_ciudades}
      melilla:
        meses: {A: [1, 7, 8, 9], B: [2, 12], B1: [6, 10, 11], C: [3, 4, 5]}
        horario:
          A: {1: *punta_ciudades, 2: *llano_ciudades}
          B: {2: *punta_ciudades, 3: *llano_ciudades}
          B1: {3: *punta_ciudades, 4: *llano_ciudades}
          C: {4: *punta_ciudades, 5: *llano_ciudades}
