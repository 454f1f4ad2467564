# La retribución. Ejemplos inventados sobre _caso.yaml, o sobre el «archivo» de cases/examples que nombran.
- nombre: el caso de partida
  da: {fe: 2247000.00, pm1_kw: 10000, h: 4200, di: 16.58, rsi: 372552.60, regularizar: 0.00}

- nombre: cinco tipos
  cuenta: 0,39 × 0,65 × 100 = 25,35
  calculo: {pmax_kw: {tipo_1: 0, tipo_2: 0, tipo_3: 0, tipo_4: 0, tipo_5: 0}}
  da: {di: 25.35}

- nombre: una Pmáx mayor que Pm1 cuenta cero
  cuenta: 0,39 × 0,85 × (14 + 16) = 9,945
  calculo: {pmax_kw: {tipo_3: 0, tipo_4: 0, tipo_5: 50000}}
  da: {di: 9.95}

- nombre: las horas de reducción suben Pm1
  cuenta: 10.000.000 kWh ÷ (1.000 − 200) horas
  calculo: {horas_reduccion: 200; 0; 0; 0; 0; 0}
  da: {pm1_kw: 12500}

- nombre: artículo 6.1 con un cambio de contrato y un incumplimiento
  archivo: general.yaml
  da: {formula: 6.1, fe: 3199077.73, pm1_kw: 6853.512396694214, h: 9790, di: 37.05, rsi: 1185258.30, coeficiente: 1,
       penalizacion_pct: 7.8960521, penalizacion: 93588.61, definitiva: 1091669.69, regularizar: -8330.31}

- nombre: artículo 6.2 con el límite de 35 €/MWh y el coeficiente de 2014
  archivo: gran-consumidor.yaml
  da: {formula: 6.2, fe: 54938866.53, pm1_kw: 150000, h: 9128, di: 112.85, rsi: 47922000.00, coeficiente: 0.80429731,
       penalizacion_pct: 0, penalizacion: 0.00, definitiva: 38543535.69, regularizar: 43535.69}
