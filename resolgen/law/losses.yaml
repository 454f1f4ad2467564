# Standard losses between the meter and the power station's busbars: % of the metered energy, from P1 to P6.

tablas:
  # Read in the two orders, and in Red Eléctrica's files of 2017. For the other years it is inferred.
  - desde: 2008-01-01
    fuente: anexo IV de las Órdenes ITC/3353/2010 e IET/221/2013
    tarifas:
      6.1: [6.8, 6.6, 6.5, 6.3, 6.3, 5.4]
      6.2: [4.9, 4.7, 4.6, 4.4, 4.4, 3.8]
      6.3: [3.4, 3.3, 3.2, 3.1, 3.1, 2.7]
      6.4: [1.8, 1.7, 1.7, 1.7, 1.7, 1.4]

  - desde: 2021-06-01
    fuente: artículo 11 de la Circular 3/2020  # BOE-A-2020-1066
    tarifas:
      6.1: [6.7, 6.8, 6.5, 6.5, 4.3, 7.7]
      6.2: [5.2, 5.4, 4.9, 5.0, 3.5, 5.4]
      6.3: [4.2, 4.3, 4.0, 4.0, 3.0, 4.4]
      6.4: [1.6, 1.6, 1.6, 1.6, 1.5, 1.7]
