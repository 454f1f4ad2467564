# Las órdenes y sus registros. Ejemplos inventados sobre _caso.yaml. En Baleares, un laborable de julio es P1 de 11 a 14
# y de 18 a 21, y P2 el resto desde las 8; los domingos son P6.
- nombre: un registro igual al límite cumple
  caso:
    sistema: baleares
    ordenes: [{tipo: 5, inicio: 2017-07-04 12:00, fin: "13:00", registros_kw: 500; 500; 0; 0; 0; 0; 0; 0; 0; 0; 0; 500}]
  calculo: {pmax_kw: {tipo_3: 0, tipo_4: 0, tipo_5: 500}}
  da: {penalizacion_pct: 0, horas_reduccion: [1, 0, 0, 0, 0, 0], cumplidas: [sí], verificadas: [sí]}

- nombre: un vatio más incumple
  cuenta: 3,125 × (1 + 0,001/10.000)² × (13/12)³ = 3,125 × 1,00000020000001 × 1,2714120370 = 3,9731634
  caso:
    sistema: baleares
    ordenes:
      - {tipo: 5, inicio: 2017-07-04 12:00, fin: "13:00", pt_kw: 10500, registros_kw: "500,0010; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0"}
  calculo: {pmax_kw: {tipo_3: 0, tipo_4: 0, tipo_5: 500}}
  da: {penalizacion_pct: 3.9731634, cumplidas: [no]}

- nombre: una orden que cruza dos periodos tarifarios, a los cinco minutos
  cuenta: de 10:35 a 11:00 son 25 minutos de P2, y hasta las 12:05, 65 de P1
  caso: {sistema: baleares, ordenes: [{tipo: 4, inicio: 2017-07-04 10:35, fin: "12:05"}]}
  da: {horas_reduccion: [13/12, 5/12, 0, 0, 0, 0], cumplidas: [sí], verificadas: [no]}

- nombre: la noche en que se adelanta el reloj
  cuenta: de 01:00 a 04:00 pasan dos horas, con 24 registros; 3,125 × 1,5² × (1 + 6/24)³ = 13,73291015625
  caso:
    sistema: baleares
    ordenes:
      - tipo: 4
        inicio: 2017-03-26 01:00
        fin: "04:00"
        pt_kw: 10000
        registros_kw: 5000; 1; 1; 1; 1; 1; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0
  da: {horas_reduccion: [0, 0, 0, 0, 0, 2], penalizacion_pct: 13.7329102}
  sin_avisos: [orden-fuera-de-norma]

- nombre: la noche en que se atrasa el reloj
  cuenta: de 01:00 a 03:00 pasan tres horas, más de las dos del tipo 4
  caso: {sistema: baleares, ordenes: [{tipo: 4, inicio: 2017-10-29 01:00, fin: "03:00"}]}
  da: {horas_reduccion: [0, 0, 0, 0, 0, 3]}
  avisos: [orden-fuera-de-norma]

- nombre: tipo 1 con P50% en un periodo
  cuenta: >
    Pd = 5.000, del periodo a P50%, que cumple; N = 12, del otro; Nt = 24, sin el intervalo.
    3,125 × (1 + 4.000/8.000)² × 1,5³ = 23,73046875
  caso:
    sistema: baleares
    ordenes:
      - {tipo: 1, orden: A, inicio: 2017-07-04 11:00, fin: "12:00", pt_kw: 9000,
         registros_kw: 2000; 2000; 2000; 2000; 2000; 2000; 2000; 2000; 2000; 2000; 2000; 2000}
      - {tipo: 1, orden: A, inicio: 2017-07-04 13:00, fin: "14:00", residual_kw: 5000,
         registros_kw: 5000; 4000; 4000; 4000; 4000; 4000; 4000; 4000; 4000; 4000; 4000; 4000}
  calculo: {pmax_kw: {tipo_1: 1000, tipo_2: 1000, tipo_3: 1000, tipo_4: 1000, tipo_5: 1000}}
  da: {penalizacion_pct: 23.7304688, horas_reduccion: [2, 0, 0, 0, 0, 0], cumplidas: [no]}
  avisos: [lectura-pd-p50, lectura-intervalos]
  sin_avisos: [orden-fuera-de-norma, lectura-pt-periodos]

- nombre: la Pmáx es la del mes de la orden, y una residual menor cuenta como Pmáx
  caso:
    sistema: baleares
    ordenes:
      - {tipo: 5, inicio: 2017-07-04 12:00, fin: "13:00", residual_kw: 100, registros_kw: 900; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0; 0}
  calculo: {pmax_kw: [{meses: 6, tipo_3: 0, tipo_4: 0, tipo_5: 0}, {meses: 6, tipo_3: 0, tipo_4: 0, tipo_5: 900}]}
  da: {cumplidas: [sí]}
