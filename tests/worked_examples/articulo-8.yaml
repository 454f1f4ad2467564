# La penalización: 3,125 × (1 + (Pd − Pmáx)/(Pt − Pmáx))² × (1 + N/Nt)³. Ejemplos inventados sobre _caso.yaml.
- nombre: justo una mitad en el octavo decimal
  cuenta: 3,125 × 1,5² × 1,5³ = 23,73046875
  caso: {incumplimientos: [{inicio: 2017-11-30 19:00, fin: "21:00", pd_kw: 2000, pmax_kw: 0, pt_kw: 4000, n: 12}]}
  da: {penalizacion_pct: 23.7304688}

- nombre: todos los registros incumplidos
  cuenta: 3,125 × 1,5² × 2³
  caso: {incumplimientos: [{inicio: 2017-11-30 19:00, fin: "21:00", pd_kw: 2000, pmax_kw: 0, pt_kw: 4000, n: 12, nt: 12}]}
  da: {penalizacion_pct: 56.2500000}

- nombre: por debajo del máximo
  cuenta: 25 × 2,19²
  caso: {incumplimientos: [{inicio: 2017-11-30 19:00, fin: "21:00", pd_kw: 4760, pmax_kw: 0, pt_kw: 4000, n: 24}]}
  da: {penalizacion_pct: 119.9025000}

- nombre: el máximo legal deja un importe negativo
  cuenta: 25 × 2,2² = 121; el 120 % de 372.552,60 es 447.063,12
  caso: {incumplimientos: [{inicio: 2017-11-30 19:00, fin: "21:00", pd_kw: 4800, pmax_kw: 0, pt_kw: 4000, n: 24}]}
  da: {penalizacion_pct: 120, definitiva: -74510.52}

- nombre: la penalización recae sobre el importe corregido
  cuenta: la mitad de 372.552,60 es 186.276,30
  caso: {coeficiente: 0.5, incumplimientos: [{inicio: 2017-11-30 19:00, fin: "21:00", porcentaje: 10}]}
  da: {penalizacion: 18627.63, definitiva: 167648.67}
