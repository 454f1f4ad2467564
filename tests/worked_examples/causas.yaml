# Por qué lo pagado no es la liquidación definitiva, de 372.552,60 €. Ejemplos inventados sobre _caso.yaml.
- nombre: sin cifras del operador
  fila: {provisional: 372000}
  da: {causas: {pagos: 552.60, rsi: 0.00, fe: 0.00, di: 0.00, penalizacion: 0.00}}
  dice: Hay 552,60 € a regularizar a favor del proveedor, por una causa que no se conoce

- nombre: otro descuento
  cuenta: el 17 % de 2.247.000 es 381.990
  fila: {provisional: 381990}
  calculo: {operador: {di: 17}}
  da: {causas: {pagos: 0.00, rsi: 0.00, fe: 0.00, di: -9437.40, penalizacion: 0.00}}
  dice: Hay 9.437,40 € a regularizar a cargo del proveedor, porque el operador usó otro descuento (DI).

- nombre: todas las causas a la vez
  cuenta: >
    Con su 10 %: su RSI deja 315.000; el 16 % de 2.200.000, 316.800; el de 2.247.000, 323.568; la nuestra, 335.297,34.
    Con el 20 % quedan 298.042,08.
  caso: {incumplimientos: [{inicio: 2017-11-30 19:00, fin: "21:00", porcentaje: 20}]}
  fila: {provisional: 314000}
  calculo: {operador: {fe: 2200000, di: 16, rsi: 350000, penalizacion_pct: 10}}
  da: {regularizar: -15957.92, causas: {pagos: 1000.00, rsi: 1800.00, fe: 6768.00, di: 11729.34, penalizacion: -37255.26}}
  avisos: [texto-penalizacion-distinta]

- nombre: el límite vale también para las cifras del operador
  cuenta: el 50 % de 2.247.000 pasa de 20 × 42.000 = 840.000
  fila: {provisional: 840000}
  calculo: {operador: {di: 50}}
  da: {causas: {pagos: 0.00, rsi: 0.00, fe: 0.00, di: -467447.40, penalizacion: 0.00}}

- nombre: unos pagos sin penalización dicen que el operador no la aplicó
  caso: {incumplimientos: [{inicio: 2017-11-30 19:00, fin: "21:00", porcentaje: 10}]}
  fila: {provisional: , pagos: [{mes: 2017-11, importe: 372600}, {mes: 11/2017, importe: -47.40}]}
  da: {provisional: 372552.60, causas: {pagos: 0.00, rsi: 0.00, fe: 0.00, di: 0.00, penalizacion: -37255.26}}
  avisos: [mes-sin-pago]
  dice: porque el operador no aplicó la penalización.
